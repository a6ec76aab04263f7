"""Random PWM: legal and not, near every threshold and timeout, with faults laid over it."""

from collections.abc import Iterator
from random import Random

from ledmodels import MS, NS, US, Chip, Clock, S, Wave
from ledmodels.ktd3156 import pwm
from ledmodels.trace import TEMPERATURE
from ledtb.blocks.traffic import near, spread, with_faults


def traffic(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    brief = [clock.edge(3), 100 * US]
    timeouts = dict.fromkeys([TEMPERATURE, *chip.comparators], brief)
    timeouts["sink_high_i"] = [*brief * 4, chip["t_fault_us"] * US]
    return with_faults(frames(chip, clock, rng), chip, clock, rng, timeouts)


def frames(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    kinds, weights = (steady, ragged, stopped), (60, 20, 1)
    while True:
        frame = rng.choices(kinds, weights)[0](chip, clock, rng)
        for disturbance, rate in ((glitch, 0.2), (open_strings, 0.05), (new_straps, 0.3)):
            if rng.random() < rate:
                frame |= Wave.hold(rng.randrange(frame.duration)) + disturbance(chip, clock, rng)
        yield frame


def steady(chip: Chip, clock: Clock, rng: Random) -> Wave:
    period = spread(rng, 25 * US, rng.choices((200 * US, 12 * MS), (25, 1))[0])
    at_threshold = near(rng, clock, period // rng.choice((4, 8)))
    high = rng.choice((at_threshold, rng.randrange(1, period), spread(rng, 50 * NS, period // 4)))
    return pwm(high / period, S / period, rng.randint(1, 4))


def ragged(chip: Chip, clock: Clock, rng: Random) -> Wave:
    """Edges that come faster than the divider can follow."""
    levels = (n % 2 for n in range(1, rng.randint(2, 12)))
    return Wave.join(Wave.hold(spread(rng, 20 * NS, 5 * US), pwm_i=level) for level in levels)


def stopped(chip: Chip, clock: Clock, rng: Random) -> Wave:
    level = rng.randint(0, 1)
    timeout = chip["t_hold_us" if level else rng.choice(("t_hold_us", "t_off_us"))] * US
    lasts = near(rng, clock, timeout) + rng.choice((0, spread(rng, NS, 100 * US)))
    return Wave.hold(US, pwm_i=1 - level) + Wave.hold(lasts, pwm_i=level)


def glitch(chip: Chip, clock: Clock, rng: Random) -> Wave:
    level = rng.randint(0, 1)
    width = near(rng, clock, chip["t_glitch_ns"] * NS)
    return Wave.hold(width, pwm_i=level) + Wave.hold(1, pwm_i=1 - level)


def open_strings(chip: Chip, clock: Clock, rng: Random) -> Wave:
    low = rng.choice((1 << rng.randrange(6), rng.getrandbits(6) & rng.getrandbits(6)))
    return Wave.hold(spread(rng, 20 * NS, US), sink_low_i=low, ovp_i=1) + Wave.hold(
        1, sink_low_i=0, ovp_i=0
    )


def new_straps(chip: Chip, clock: Clock, rng: Random) -> Wave:
    unused = rng.choice((0, 0, rng.getrandbits(6)))
    return Wave.hold(1, mode_i=rng.randrange(4), unused_i=unused)
