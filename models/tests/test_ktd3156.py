from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from ledmodels import MS, NS, US, Change, Clock, InputError, S, Wave
from ledmodels.ktd3156 import Ktd3156, pwm

FULL_UA = 1065 / 53_000 * 1e6
QUIET = Wave.hold(20 * MS)
seeded = settings(derandomize=True, deadline=None, max_examples=60, database=None)


def play(wave, clock=None, *, ripple=False, resolution=0, first=None, **chip_settings):
    model = Ktd3156(**chip_settings).model(clock, ripple=ripple, resolution=resolution)
    model.begin(0, first)
    model.feed(wave.at(0))
    model.end(wave.duration)
    return model


def history(model, port):
    return [(t, value) for t, signal, value in model.take_outputs() if signal == port]


def broken(wave, **options):
    return {violation.rule for violation in play(QUIET + wave, **options).findings.violations}


def texts(model):
    return [command.text for command in model.findings.commands]


def sampled(wave, step):
    changes = tuple(Change(t // step * step, signal, value) for t, signal, value in wave.changes)
    return Wave(changes, wave.duration)


@seeded
@given(st.integers(1, 4), st.integers(100, 30_000), st.floats(0.04, 0.96), st.booleans())
def test_the_mean_is_full_scale_times_the_duty(mode, hz, duty, clocked):
    model = play(pwm(duty, hz, 3), Clock(12_000_000) if clocked else None, mode=mode)
    within = 0.0026 * FULL_UA if clocked else 2
    assert model.chip.currents(model.shown) == approx([duty * FULL_UA] * 6, abs=within)


@seeded
@given(st.integers(1, 4), st.integers(100, 30_000), st.integers(0, 100 * NS), st.booleans())
def test_a_duty_at_the_threshold_dims_by_current(mode, hz, phase, clocked):
    clock = Clock(12_288_000) if clocked else None
    threshold = 0.25 if mode <= 2 else 0.125
    for duty, analog in ((threshold, 1), (threshold - 0.005, 0)):
        model = play(Wave.hold(phase) + pwm(duty, hz, 2), clock, mode=mode)
        assert model.shown["analog_o"] == analog


@pytest.mark.parametrize(
    ("mode", "peak_ua", "period", "share"),
    [
        (1, 5023, S / 22_000, 0.2),
        (2, 5023, MS, 0.2),
        (3, 2511, S / 22_000, 0.4),
        (4, 2511, MS, 0.4),
    ],
)
def test_table_1(mode, peak_ua, period, share):
    packed = history(play(pwm(0.05, 1000, 4), ripple=True, mode=mode), "led_ua_o")
    s1 = [(t, value % 2**18) for t, value in packed]
    edges = [now for before, now in pairwise(s1) if now[1] != before[1]]
    (rise, peak), (fall, _), (next_rise, _) = edges[:3]
    assert (peak, next_rise - rise) == (peak_ua, approx(period))
    assert (fall - rise) / period == approx(share, abs=0.001)


@pytest.mark.parametrize("mode", [1, 2])
def test_without_ripple_a_steady_duty_makes_one_change_and_leaves_no_fast_deadline(mode):
    model = play(pwm(0.1, 1000, 50), mode=mode)
    assert len(history(model, "led_ua_o")) == 2
    assert model.next_event() > model.now + 9 * MS
    assert len(texts(model)) == 2


def test_sampling_does_not_make_the_mean_chatter_but_a_real_step_shows():
    wave = sampled(pwm(0.25, 29_513, 200) + pwm(0.251, 29_513, 200), NS)
    model = play(wave, resolution=NS)
    assert [ua for _, ua in history(model, "mean_ua_o")] == approx([0, 5023, 5043], abs=1)
    assert not any("PWM dimming" in text for text in texts(model))


def test_a_coarse_capture_hides_no_step():
    model = play(pwm(0.22, 20_000, 3) + pwm(0.24, 20_000, 3), resolution=US)
    assert (model.shown["mean_ua_o"], model.shown["analog_o"]) == (approx(4822, abs=1), 0)


def test_the_timeline():
    wave = pwm(0.5, 1000, 3) + pwm(0.1, 1000, 3) + Wave.hold(11 * MS, pwm_i=1)
    assert texts(play(wave + Wave.hold(21 * MS, pwm_i=0))) == [
        "wake from shutdown",
        "duty 50 % at 1 kHz: analog dimming, 10.047 mA",
        "duty 10 % at 1 kHz: 22 kHz PWM dimming, 2.009 mA",
        "duty 100 % (PWM held high): analog dimming, 20.094 mA",
        "duty 0 % (PWM held low): 22 kHz PWM dimming, 0 mA",
        "shutdown: PWM has been low for 20 ms, which also clears any fault",
    ]


@pytest.mark.parametrize(("low", "faults"), [(20 * MS - 1, 0b100), (20 * MS, 0)])
def test_only_a_low_that_lasts_to_shutdown_clears_a_fault(low, faults):
    opened = Wave.hold(MS, pwm_i=1, ovp_i=1, sink_low_i=0b100) + Wave.hold(low, pwm_i=0, ovp_i=0)
    model = play(opened + Wave.hold(MS, pwm_i=1))
    assert (model.shown["fault_o"], model.shown["shutdown_o"]) == (faults, 0)


@pytest.mark.parametrize(("lasts", "faults"), [(70 * MS - 1, 0), (70 * MS, 0b10)])
def test_a_shorted_string(lasts, faults):
    wave = Wave.hold(MS, pwm_i=1) + Wave.hold(lasts, sink_high_i=2) + Wave.hold(MS, sink_high_i=0)
    assert play(wave).shown["fault_o"] == faults


def test_a_capture_that_begins_inside_a_pulse_reads_only_whole_periods():
    wave = Wave.hold(100 * US) + Wave.hold(500 * US, pwm_i=0) + pwm(0.5, 1000, 3)
    model = play(wave, first={"pwm_i": 1})
    assert [ua for _, ua in history(model, "mean_ua_o")] == [0, 10_047]
    assert "already awake" in model.findings.assumptions[0]
    assert not model.findings.violations


@pytest.mark.parametrize(
    ("wave", "rules"),
    [
        (pwm(0.04, 30_000, 3) + pwm(0.04, 20_000, 3) + pwm(0.5, 100, 3), set()),
        (pwm(0.5, 30_001, 3), {"period_min"}),
        (pwm(0.5, 99.99, 3), {"period_max"}),
        (pwm(0.039, 20_000, 3), {"duty_min"}),
        (pwm(0.001, 1000, 3), set()),
        (pwm(0.1, 60, 3), {"period_max", "low_max"}),
        (pwm(0.5, 10, 3), set()),
        (Wave.hold(50 * MS, pwm_i=1) + pwm(0.5, 1000, 3), set()),
        (pwm(0.9, 20, 3), {"period_max"}),
        (pwm(0.1, 1_000_000, 20), {"period_min"}),
        (pwm(0.005, 30_000, 20), {"duty_min"}),
        (pwm(0.995, 30_000, 20), set()),
    ],
)
def test_rules(wave, rules):
    assert broken(wave) == rules


def test_a_breach_under_one_sample_cannot_be_told():
    findings = play(QUIET + sampled(pwm(0.5, 30_000, 9), US), resolution=US).findings
    assert not findings.violations
    assert {doubt.rule for doubt in findings.doubts} == {"period_min"}


def test_glitches_change_nothing_and_are_counted():
    def glitch(level):
        return Wave.hold(249 * NS, pwm_i=level) + Wave.hold(pwm_i=1 - level)

    period = pwm(0.5, 1000) | Wave.hold(100 * US) + glitch(0) | Wave.hold(700 * US) + glitch(1)
    model = play(QUIET + period * 5)
    assert [ua for _, ua in history(model, "mean_ua_o")] == [0, 10_047]
    assert not model.findings.violations
    assert model.findings.assumptions[-1].endswith("the trace has 10")


def test_in_a_train_of_low_glitches_each_high_is_what_follows_its_own():
    def dip(low, high):
        return Wave.hold(low * NS, pwm_i=0) + Wave.hold(high * NS, pwm_i=1)

    wave = QUIET + Wave.hold(MS, pwm_i=1) + (dip(10, 30) + dip(200, 50)) * 10
    violations = play(wave).findings.violations
    assert {found.measured for found in violations if found.rule == "duty_min"} <= {
        30 * NS,
        50 * NS,
    }
    assert play(wave).findings.margins["duty_min"].measured in (30 * NS, 50 * NS)


def test_a_trace_that_ends_between_the_longest_low_and_shutdown_says_so():
    findings = play(QUIET + pwm(0.5, 1000, 2) + Wave.hold(15 * MS)).findings
    assert not findings.violations
    assert "not every part has shut down" in findings.assumptions[0]


@seeded
@given(st.lists(st.just(0.0) | st.just(20.094) | st.floats(0.06, 20.094), min_size=1, max_size=4))
def test_the_host_is_legal_and_sets_each_current(currents):
    chip, wave = Ktd3156(), QUIET
    for ma in currents:
        wave += chip.host().set_current(ma)
        model = play(wave)
        assert chip.currents(model.shown) == approx([1000 * ma] * 6, abs=0.0026 * FULL_UA)
    assert not model.findings.violations


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (lambda host: host.set_current(21), "0 to 20.094 mA"),
        (lambda host: host.set_current(5, [1, 2]), "all six"),
        (lambda host: host.set_duty(1.5), "0 to 1"),
        (lambda host: host.set_duty(0.5, 50), "100 Hz to 30 kHz"),
        (lambda host: host.set_duty(0.03, 25_000), "least duty is 4 %"),
        (lambda host: host.set_duty(0.001), "least duty is 0.25 %"),
    ],
)
def test_the_host_refuses(command, message):
    with pytest.raises(InputError, match=message):
        command(Ktd3156().host())
