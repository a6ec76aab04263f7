"""The KTD3156's envelope, against output traces written by hand from the datasheet."""

import ast
import pickle
from pathlib import Path
from random import Random

import pytest

from ledmodels import MS, NS, US, Clock, S, Wave
from ledmodels.envelope import Judge, find_envelope
from ledmodels.ktd3156 import Ktd3156, envelope, pwm
from ledmodels.trace import pack_currents

# 1065 V / 53.25 k.
R_ISET, FULL_UA = 53_250, 20_000
GAIN = {1: 4, 2: 4, 3: 8, 4: 8}
FIXED, DIRECT = (1, 3), (2, 4)


def high(duration):
    return Wave.hold(duration, pwm_i=1)


def low(duration):
    return Wave.hold(duration, pwm_i=0)


def after(t, duration=0, **levels):
    return Wave.hold(t) + Wave.hold(duration, **levels)


def lit(share, duration=0, sinks=0b111111):
    currents = (round(share * FULL_UA) * (sinks >> n & 1) for n in range(6))
    return Wave.hold(duration, led_ua_o=pack_currents(currents))


def pulses(duty, gain, hz, periods):
    """Table 1: 1/gain of full scale, for gain times the input's duty."""
    period = round(S / hz)
    on = round(duty * gain * period)
    return (lit(1 / gain, on) + lit(0, period - on)) * periods


def breach(pins, outputs, departures=(), **settings):
    """What the judge has against these outputs, or "". It judges no port that they leave out."""
    judge = Judge(find_envelope(Ktd3156(r_iset=R_ISET, **settings), departures))
    judge.begin()
    # The rise that ends the last period.
    judge.judge((pins + high(0)).at(0), outputs.at(0), pins.duration + 1)
    assert judge.checks
    return judge.breach.describe() if judge.breach else ""


def waking(share):
    """Dark for the first period at 10 kHz."""
    return lit(0, 100 * US) + lit(share)


def test_it_imports_nothing_of_the_chip_but_its_datasheet():
    imported = set()
    for path in Path(envelope.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                imported.add("." * node.level + (node.module or ""))
            elif isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
    ours = {name for name in imported if name.startswith(("ledmodels", "."))}
    frames = ("ledmodels.envelope", "ledmodels.ktd3156.envelope")
    assert {name for name in ours if not name.startswith(frames)} == {
        "ledmodels.ktd3156.datasheet",
        "ledmodels.trace",
        "ledmodels.units",
    }


# Analog dimming.


@pytest.mark.parametrize(("error", "legal"), [(0.005, 1), (-0.005, 1), (0.0052, 0), (-0.0052, 0)])
def test_a_steady_duty_shows_to_half_a_percent(error, legal):
    pins = pwm(0.6, 10_000, 10)
    mean = Wave.hold(100 * US, mean_ua_o=0) + Wave.hold(mean_ua_o=round((0.6 + error) * FULL_UA))
    for outputs in (waking(0.6 + error), mean):
        assert bool(breach(pins, outputs)) != legal


def test_a_breach_names_its_section():
    assert breach(pwm(0.6, 10_000, 10), waking(0.5), mode=2) == (
        "310.000 us: channel S1 is 10 mA; the envelope allows 11.9 mA to 12.1 mA "
        "(datasheet: Analog (DC Current) Dimming Mode)"
    )


@pytest.mark.parametrize(("mode", "output_period"), [(1, S // 11_000), (2, 100 * US)])
def test_a_new_duty_shows_in_two_input_periods_and_one_output_period(mode, output_period):
    pins = pwm(0.9, 10_000, 10) + pwm(0.4, 10_000, 10)
    due = MS + 200 * US + output_period + 10 * US
    for t, legal in ((MS - 1, False), (MS, True), (due, True), (due + 1, False)):
        assert bool(breach(pins, waking(0.9) | Wave.hold(t) + lit(0.4), mode=mode)) != legal


@pytest.mark.parametrize(("between", "legal"), [(0.65, True), (0.39, False), (0.91, False)])
def test_the_way_to_a_new_duty_lies_between_the_two(between, legal):
    pins = pwm(0.9, 10_000, 10) + pwm(0.4, 1_000, 4)
    outputs = waking(0.9) | Wave.hold(2 * MS) + lit(between, US) + lit(0.4)
    assert ("assumption: response" in breach(pins, outputs)) != legal


def test_waking_gives_no_flash():
    assert "channel S1 is 20 mA" in breach(
        pwm(0.5, 10_000, 10), lit(0, 50 * US) + lit(1, US) + lit(0.5)
    )


# Table 1.


@pytest.mark.parametrize("mode", GAIN)
def test_a_duty_at_the_threshold_dims_by_current_and_one_below_by_pwm(mode):
    gain = GAIN[mode]
    at, below = 1 / gain, 1 / gain - 0.01
    assert not breach(pwm(at, 10_000, 20), waking(at), mode=mode)
    assert breach(pwm(at, 10_000, 20), pulses(at - 0.001, gain, 10_000, 20), mode=mode)
    assert not breach(pwm(below, 20_000, 40), pulses(below, gain, 20_000, 40), mode=mode)
    assert "Table 1" in breach(pwm(below, 10_000, 20), waking(below), mode=mode)
    for duty, analog in ((at, 1), (below, 0)):
        assert not breach(pwm(duty, 10_000, 9), Wave.hold(analog_o=analog), mode=mode)
        assert "Table 1" in breach(pwm(duty, 10_000, 9), Wave.hold(analog_o=1 - analog), mode=mode)


@pytest.mark.parametrize("mode", GAIN)
def test_the_other_modes_peak_fails_though_its_mean_is_right(mode):
    outputs = pulses(0.1, 12 - GAIN[mode], 20_000, 40)
    assert "Table 1" in breach(pwm(0.1, 20_000, 40), outputs, mode=mode)


def test_the_mode_is_read_with_each_period():
    pins = pwm(0.5, 10_000, 20) | after(MS + US, mode_i=2)
    assert not breach(pins, Wave.hold(1100 * US, mode_o=0) + Wave.hold(mode_o=2))
    assert "assumption: mode" in breach(pins, Wave.hold(mode_o=0))


# 22 kHz PWM dimming.


@pytest.mark.parametrize("mode", FIXED)
@pytest.mark.parametrize("hz", [11_000, 22_000, 33_000])
def test_fixed_pwm_may_have_any_phase_and_be_off_22_khz_by_half(mode, hz):
    for delay in range(0, 90 * US, 37 * US):
        outputs = lit(0, 100 * US + delay) + pulses(0.06, GAIN[mode], hz, hz // 50)
        assert not breach(pwm(0.06, 10_000, 150), outputs, mode=mode)


@pytest.mark.parametrize("error", [-0.006, 0.006])
def test_fixed_pwm_has_the_right_mean(error):
    outputs = pulses(0.1 + error, 4, 22_000, 400)
    assert "datasheet: PWM Dimming Mode" in breach(pwm(0.1, 10_000, 150), outputs)


@pytest.mark.parametrize("stuck_at", [0, 0.25])
def test_fixed_pwm_does_not_pause_on_the_way_to_a_new_frequency(stuck_at):
    pins = pwm(0.1, 20_000, 40) + pwm(0.1, 100, 2)
    before, rest = pulses(0.1, 4, 22_000, 50), pulses(0.1, 4, 22_000, 450)
    assert not breach(pins, before + rest)
    assert "has a mean of" in breach(pins, before + lit(stuck_at, 550 * US) + rest)


# Direct PWM dimming.


@pytest.mark.parametrize("mode", DIRECT)
@pytest.mark.parametrize("delay", [0, 10 * US])
@pytest.mark.parametrize(("old", "new"), [(20_000, 100), (100, 30_000)])
def test_direct_pwm_follows_a_change_of_frequency(mode, delay, old, new):
    pins = pwm(0.12, old, 6) + pwm(0.12, new, 6)
    outputs = pulses(0.12, GAIN[mode], old, 6) + pulses(0.12, GAIN[mode], new, 6)
    assert not breach(pins, lit(0, delay) + outputs, mode=mode)


@pytest.mark.parametrize("error", [-0.006, 0.006])
def test_direct_pwm_has_the_right_mean(error):
    outputs = pulses(0.1, 4, 10_000, 6) + pulses(0.1 + error, 4, 10_000, 1) + pulses(0.1, 4, 1e4, 3)
    assert "datasheet: PWM Dimming Mode" in breach(pwm(0.1, 10_000, 10), outputs, mode=2)


@pytest.mark.parametrize("mode", DIRECT)
@pytest.mark.parametrize("first_pulse", [40 * US, MS])
def test_the_first_period_at_a_new_frequency_has_the_right_mean(mode, first_pulse):
    """Neither a pulse as long as the last, nor one that ends with the pin's high, will do."""
    gain = GAIN[mode]
    pins = pwm(0.1, 20_000, 10) + pwm(0.1, 100, 3)
    first = lit(1 / gain, first_pulse) + lit(0, 10 * MS - first_pulse)
    outputs = pulses(0.1, gain, 20_000, 10) + first + pulses(0.1, gain, 100, 2)
    found = breach(pins, outputs, mode=mode)
    assert found.startswith("500.000 us to 10500.000 us: channel S1 has a mean of")
    assert found.endswith("(assumption: direct PWM)")


@pytest.mark.parametrize("mode", DIRECT)
def test_direct_pwm_is_never_dark_while_the_pin_is_high(mode):
    gain = GAIN[mode]
    pins, before = pwm(0.1, 20_000, 10) + high(12 * MS), pulses(0.1, gain, 20_000, 10)
    assert not breach(pins, before + lit(1 / gain, 10_500 * US) + lit(1), mode=mode)
    blackout = before + lit(1 / gain, 40 * US) + lit(0, 10_460 * US) + lit(1)
    found = breach(pins, blackout, mode=mode)
    assert found.startswith("540.000 us: channel S1 is 0 mA")
    assert found.endswith("(assumption: direct PWM)")


def test_direct_pwm_does_not_stay_lit_when_the_pin_stops_low():
    pins, before = pwm(0.1, 20_000, 10) + low(15 * MS), pulses(0.1, 4, 20_000, 9)
    assert not breach(pins, before + pulses(0.1, 4, 20_000, 1), mode=2)
    assert "a pin that stops" in breach(pins, before + lit(0.25, 10 * MS) + lit(0), mode=2)


# A pin that stops.


@pytest.mark.parametrize(("level", "since"), [(1, MS), (0, 950 * US)])
def test_a_held_pin_reads_as_full_or_dark_within_11_ms(level, since):
    pins = pwm(0.5, 10_000, 10) + Wave.hold(15 * MS, pwm_i=level)
    due = since + 11 * MS + 10 * US
    assert not breach(pins, waking(0.5) | Wave.hold(due) + lit(level))
    assert "a pin that stops" in breach(pins, waking(0.5) | Wave.hold(due + 1) + lit(level))


def test_the_way_down_from_a_held_high_lies_between_the_two():
    pins = high(12 * MS) + pwm(0.5, 10_000, 10)
    full = lit(0, 11 * MS) + lit(1, 1200 * US)
    assert not breach(pins, full + lit(0.5))
    assert "assumption: response" in breach(pins, full + lit(0, US) + lit(0.5))


@pytest.mark.parametrize(
    ("lasts", "legal"), [(9990 * US, 0), (10 * MS, 1), (20_010 * US, 1), (20_011 * US, 0)]
)
def test_shutdown_comes_after_10_to_20_ms_low(lasts, legal):
    outputs = Wave.hold(MS + lasts, shutdown_o=0) + Wave.hold(shutdown_o=1)
    outputs = Wave.hold(US, shutdown_o=1) + outputs
    assert bool(breach(high(MS + US) + low(25 * MS), outputs)) != legal


@pytest.mark.parametrize(("wakes", "legal"), [(MS - 1, 0), (MS, 1), (1011 * US, 1), (1012 * US, 0)])
def test_a_high_wakes(wakes, legal):
    outputs = Wave.hold(wakes, shutdown_o=1) + Wave.hold(shutdown_o=0)
    assert bool(breach(low(MS) + high(MS), outputs)) != legal


# Protections.


@pytest.mark.parametrize(
    ("port", "bad", "good", "left", "source"),
    [
        ("uvlo_i", 1, 0, 0, "UVLO"),
        ("vout_short_i", 1, 0, 0, "V_OVP_SC"),
        ("temp_c_i", 150, 128, 0, "Thermal Shutdown"),
        ("unused_i", 0b100, 0, 0b111011, "Functional Description"),
        ("rst_ni", 0, 1, 0, "T_OFF"),
    ],
)
def test_a_stopped_sink_is_dark_and_comes_back(port, bad, good, left, source):
    pins = pwm(0.5, 10_000, 30) | after(MS, MS, **{port: bad}) + Wave.hold(**{port: good})
    dark = lit(0.5, 990 * US, sinks=left)
    assert not breach(pins, waking(0.5) | Wave.hold(1010 * US) + dark + lit(0.5))
    assert source in breach(pins, waking(0.5) | Wave.hold(1011 * US) + dark + lit(0.5))
    assert "is 0 mA" in breach(pins, waking(0.5) | Wave.hold(1010 * US) + dark)


@pytest.mark.parametrize(("cause", "port"), [("uvlo_i", "uvlo_o"), ("vout_short_i", "short_o")])
def test_a_stop_is_shown_while_its_cause_lasts(cause, port):
    pins = high(3 * MS) | after(MS, MS, **{cause: 1}) + Wave.hold(**{cause: 0})
    for begins, ends, legal in ((1000, 2010, 1), (999, 2000, 0), (1011, 2000, 0), (1000, 2011, 0)):
        shown = Wave.hold(begins * US, **{port: 0}) + Wave.hold(**{port: 1})
        assert bool(breach(pins, shown | after(ends * US, **{port: 0}))) != legal


@pytest.mark.parametrize(("celsius", "legal"), [(144, {1}), (135, {0, 1}), (128, {0})])
def test_the_hysteresis_is_only_typical(celsius, legal):
    pins = high(3 * MS) | after(MS, MS, temp_c_i=150) + Wave.hold(temp_c_i=celsius)
    tripped = Wave.hold(MS, thermal_o=0) + Wave.hold(MS, thermal_o=1)
    assert {hot for hot in (0, 1) if not breach(pins, tripped + Wave.hold(thermal_o=hot))} == legal


def found_at(t):
    return Wave.hold(t, fault_o=0) + Wave.hold(fault_o=0b10)


def test_an_open_string_is_turned_off_until_shutdown():
    opens = after(MS, 20 * US, ovp_i=1, sink_low_i=0b10) + Wave.hold(ovp_i=0, sink_low_i=0)
    pins = (high(2 * MS) + low(9 * MS) + high(MS) + low(20 * MS) + high(MS)) | opens
    cleared = after(32 * MS, fault_o=0)
    assert not breach(pins, found_at(1010 * US) | cleared)
    for outputs in (
        found_at(1011 * US) | cleared,
        found_at(MS),
        found_at(MS) | after(10 * MS, fault_o=0),
        found_at(MS) | after(2 * MS, fault_o=0b11) | cleared,
    ):
        assert "Fault Protection" in breach(pins, outputs)


def test_a_string_with_a_fault_is_dark_and_the_others_stay_lit():
    pins = pwm(0.5, 10_000, 20) | after(MS, ovp_i=1, sink_low_i=0b10)
    assert not breach(pins, waking(0.5) | Wave.hold(MS) + lit(0.5, sinks=0b111101))
    assert "channel S2 is 10 mA" in breach(pins, waking(0.5))
    assert "channel S1 is 0 mA" in breach(pins, waking(0.5) | Wave.hold(MS) + lit(0))
    assert "enabled_o" in breach(pins, Wave.hold(enabled_o=0b111111))


@pytest.mark.parametrize(("lasts", "legal"), [(34, False), (35, True), (105, True), (107, False)])
def test_a_shorted_string_is_turned_off_after_70_ms_give_or_take_half(lasts, legal):
    pins = pwm(0.5, 1_000, 120) | after(5 * MS, sink_high_i=0b10)
    assert bool(breach(pins, found_at((5 + lasts) * MS))) != legal


@pytest.mark.parametrize(("lasts", "legal"), [(105, True), (106, False)])
def test_with_the_pin_held_high_a_shorted_string_is_due_no_later(lasts, legal):
    pins = high(160 * MS) | after(23 * MS, sink_high_i=0b10)
    assert bool(breach(pins, found_at((23 + lasts) * MS))) != legal


def test_t_fault_is_given_for_analog_dimming_alone():
    assert not breach(pwm(0.1, 1_000, 120) | after(5 * MS, sink_high_i=0b10), Wave.hold(fault_o=0))


def test_a_shortened_timeout_counts_only_as_a_departure():
    pins = pwm(0.5, 1_000, 10) | after(5 * MS, sink_high_i=0b10)
    assert breach(pins, found_at(5100 * US), t_fault_us=100)
    assert not breach(pins, found_at(5100 * US), ["t_fault_us"], t_fault_us=100)


# What is left open.


@pytest.mark.parametrize(
    "unreadable",
    [
        pwm(0.5, 31_000, 20),
        pwm(0.5, 99, 2),
        pwm(0.039, 20_000, 20),
        pwm(0.5, 10_000) + (high(999 * NS) + low(99 * US)) * 5,
        (pwm(0.5, 10_000) + pwm(0.5, 5_000)) * 4,
    ],
    ids=["too fast", "too slow", "too little", "glitches", "varying"],
)
def test_unreadable_pwm_fixes_no_current_but_full_scale_until_legal_pwm_returns(unreadable):
    pins, start = unreadable + pwm(0.5, 10_000, 10), lit(0, unreadable.duration - 100 * US)
    assert not breach(pins, start + lit(1, 400 * US) + lit(0.5))
    assert breach(pins, start + lit(1, 402 * US) + lit(0.5))
    assert "Maximum LED Current Setting" in breach(pins, start + lit(1.01, US) + lit(0.5))


# Legal traffic.


def legal_traffic(rng, steps):
    for _ in range(steps):
        if rng.random() < 0.05:
            yield Wave.hold(rng.randrange(21 * MS, 25 * MS), pwm_i=rng.randint(0, 1))
        else:
            duty = rng.uniform(0.04, rng.choice((0.12, 0.25, 0.96)))
            yield pwm(duty, rng.choice((1_000, 5_000, 20_000, 30_000)), rng.randint(20, 40))


@pytest.mark.parametrize("mode", GAIN)
def test_most_of_legal_traffic_is_bounded_closely(mode):
    pins = Wave.join(legal_traffic(Random(mode), 40))
    bounds = find_envelope(Ktd3156(r_iset=R_ISET, mode=mode))
    bounds.begin()
    bounds.feed(pins.at(0))
    # A sink that is off or at its peak says nothing of the mean.
    light = [
        b for b in bounds.advance(pins.duration) if b.channel == 0 and not (b.low and b.allows(0))
    ]

    def share_within(width):
        covered = reached = 0
        for start, end in sorted(b[:2] for b in light if b.high - b.low <= width * FULL_UA):
            covered, reached = covered + max(0, end - max(start, reached)), max(reached, end)
        return covered / pins.duration

    assert share_within(0.015) > 0.65
    assert share_within(0.97) > 0.9


@pytest.mark.parametrize("mode", DIRECT)
def test_the_clocked_model_has_no_blackout(mode):
    chip = Ktd3156(mode=mode)
    host = chip.host()
    blackouts = [
        pwm(0.1, 20_000, 10) + high(12 * MS),
        host.set_duty(0.1) + host.set_duty(1),
        pwm(0.1, 20_000, 10) + pwm(0.1, 100, 1) + high(US),
    ]
    model, judge, t = chip.model(Clock(12_000_000)), Judge(find_envelope(chip)), US
    model.begin()
    judge.begin()
    for wave in blackouts:
        inputs, t = wave.at(t), t + wave.duration
        model.feed(inputs)
        model.advance(t - 1)
        judge.judge(inputs, model.take_outputs(), t)
    assert judge.breach is None


@pytest.mark.parametrize(
    "frame", [pwm(0.1, 20_000, 50), pwm(0.5, 50_000, 50), high(11 * MS) + low(MS)]
)
def test_memory_stays_flat(frame):
    frame |= after(100 * US, 20 * US, uvlo_i=1) + Wave.hold(uvlo_i=0)
    bounds, sizes = find_envelope(Ktd3156()), []
    bounds.begin()
    for n in range(60):
        bounds.feed(frame.at(n * frame.duration))
        horizon, t = bounds.horizon, (n + 1) * frame.duration
        assert all(horizon <= bound.start < bound.end <= t for bound in bounds.advance(t))
        assert t - bounds.horizon <= 20 * MS
        sizes.append(len(pickle.dumps(bounds)))
    assert max(sizes[30:]) < 1.1 * max(sizes[:30])
