"""The parts that must agree on clean traffic, and the state in which each of them ends."""

from itertools import groupby, product
from operator import attrgetter

from ledmodels import NS, Clock, Wave, find_chip

TIMEOUTS = {
    "sth4156": {"t_lat_us": (75, 500), "t_off_us": (75, 500)},
    "ap3156": {"t_sep_us": (50, 256), "t_off_us": (50, 256)},
    "ktd3156": {"t_hold_us": (10_000, 10_990), "t_off_us": (10_000, 20_000)},
    "sm8133b": {"t_ss_us": (1, 3000)},
    "stp16cpc26": {},
}
REGISTERS = {
    "sth4156": "shutdown address main_code sub_code scale low_code",
    "ap3156": "shutdown instruction mode level pump_khz",
    "ktd3156": "shutdown fault mean_ua",
    "sm8133b": "grouping a_dimming b_dimming din7_dimming led_on system",
    "stp16cpc26": "shift latch",
}
# The STP16CPC26 has no timeout. Its parts differ in when, within 5 ns of CLK, they take a pin.
SKEW = 5 * NS - 1
SKEWED = {"stp16cpc26": (["sclk_i", "rst_ni"], ["sdi_i", "le_i"], ["sdi_i"], ["le_i"])}
# More than any core takes from a pin to its registers.
DRAIN_CYCLES = 40


def corners(name, **board):
    """The fastest part, the slowest, and those that are fast in one timeout and slow in another."""
    timeouts = TIMEOUTS[name]
    choices = (dict(zip(timeouts, ends, strict=True)) for ends in product(*timeouts.values()))
    return [find_chip(name)(**board, **choice) for choice in choices]


def state(chip, outputs):
    return {name: outputs[f"{name}_o"] for name in REGISTERS[chip.name].split()}


def alike(chip, one, other):
    within = {"mean_ua": chip.accuracy_ua}
    return all(abs(one[name] - other[name]) <= within.get(name, 0) for name in one)


def play(chip, first, wave, *, clock=None, phase=0, resolution=0):
    """As `ledbench check` plays a capture, but starting at `phase`."""
    model = chip.model(clock, resolution=resolution, ripple=False)
    lead_in = model.rules.lead_in(chip.idle() | first)
    model.begin(phase - lead_in, first)
    model.feed(wave.at(phase))
    model.end(phase + wave.duration)
    return model


def ideal_states(chip, first, wave):
    """The ideal chip's state, then that of each part with skewed pins."""
    yield state(chip, play(chip, first, wave).shown)
    for pins in SKEWED.get(chip.name, ()):
        moved = (c._replace(t=c.t + SKEW * (c.signal in pins)) for c in wave.changes)
        skewed = Wave(tuple(sorted(moved, key=attrgetter("t"))), wave.duration + SKEW)
        yield state(chip, play(chip, first, skewed).shown)


def last_states(chip, at_the_end, drained):
    """A core is a few cycles behind its pins: its states from the trace's end until they pass."""
    outputs = dict(at_the_end)
    states = [state(chip, outputs)]
    for _, changes in groupby(drained, attrgetter("t")):
        outputs.update((port, value) for _, port, value in changes)
        states.append(state(chip, outputs))
    return states


def clocked_states(chip, first, wave, hz, phase):
    clock = Clock(hz)
    model = play(chip, first, wave, clock=clock, phase=phase)
    at_the_end = dict(model.shown)
    model.take_outputs()
    model.advance(model.now + clock.edge(DRAIN_CYCLES))
    return last_states(chip, at_the_end, model.take_outputs())


def disagreement(chips, first, wave, cores):
    """In words, the first part or core that ends elsewhere. `cores` are (chip, hz, phase)."""
    expected = next(ideal_states(chips[0], first, wave))
    for chip in chips:
        for seen in ideal_states(chip, first, wave):
            if not alike(chip, seen, expected):
                return f"the part {chip.settings} ends on {seen}, another on {expected}"
    for chip, hz, phase in cores:
        states = clocked_states(chip, first, wave, hz, phase)
        if not any(alike(chip, seen, expected) for seen in states):
            core = f"the core {chip.settings} at {hz} Hz and {phase} ps"
            return f"{core} ends on {states[-1]}, the ideal chip on {expected}"
    return None
