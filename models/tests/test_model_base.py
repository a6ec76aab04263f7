"""The rules of time that every model shares, shown on whichever chip is simplest."""

from itertools import islice
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import NS, UNKNOWN, US, Change, Clock, InputError, Wave, chip_names, find_chip
from ledmodels.compare import Comparator
from ledmodels.findings import Findings, Limit
from ledtb.bench import find_bench

quick = settings(derandomize=True, max_examples=100, deadline=None, database=None)
clocks = st.integers(1_000, 200_000_000).map(Clock)
times = st.integers(0, 10**13)
CLOCK = Clock(40_000_000)


@quick
@given(clocks, times)
def test_a_change_is_sampled_by_the_first_edge_after_it(clock, t):
    cycle = clock.cycle_after(t)
    assert clock.edge(cycle - 1) <= t < clock.edge(cycle)


@quick
@given(clocks, times, times)
def test_a_level_is_sampled_often_enough_at_any_phase_and_never_too_often(clock, t, duration):
    samples = clock.cycle_after(t + duration) - clock.cycle_after(t)
    assert clock.cycles(duration) <= samples < clock.cycles_beyond(duration)


def test_waves_follow_overlay_repeat_and_cut():
    pulse = Wave.hold(2, a=1) + Wave.hold(3, a=0)
    assert (pulse * 2).at(10) == [(10, "a", 1), (12, "a", 0), (15, "a", 1), (17, "a", 0)]
    overlaid = pulse | Wave.hold(1) + Wave.hold(9, b=1)
    assert overlaid == Wave(((0, "a", 1), (1, "b", 1), (2, "a", 0)), 10)
    assert pulse.cut(2) == Wave(((0, "a", 1),), 2)


def changes_of(signal, wave, clock):
    model = find_chip("sth4156")().model(clock)
    model.feed(wave.at(0))
    model.end(wave.duration)
    return [(t, value) for t, name, value in model.take_outputs() if name == signal]


def test_state_follows_two_cycles_after_the_sample_and_the_ideal_chip_at_once():
    wave = Wave.hold(100 * NS) + Wave.hold(US, en_set_i=1)
    assert changes_of("shutdown_o", wave, CLOCK) == [(0, 1), (175 * NS, 0)]
    assert changes_of("shutdown_o", wave, None) == [(0, 1), (100 * NS, 0)]


def test_a_pulse_between_two_edges_did_not_happen():
    wave = Wave.hold(101 * NS) + Wave.hold(23 * NS, en_set_i=1) + Wave.hold(US, en_set_i=0)
    assert changes_of("shutdown_o", wave, CLOCK) == [(0, 1)]


def test_reset_drops_what_is_in_flight():
    wave = Wave.hold(100 * NS) + Wave.hold(60 * NS, en_set_i=1) + Wave.hold(US, rst_ni=0)
    assert changes_of("shutdown_o", wave, CLOCK) == [(0, 1)]


@pytest.mark.parametrize("clocked", [False, True])
@pytest.mark.parametrize("name", chip_names())
def test_how_a_trace_is_cut_into_pieces_makes_no_difference(name, clocked):
    bench, rng = find_bench(name), Random(1)
    chip, clock = bench.chip("default"), bench.configs["default"].clock
    wave = Wave.join(islice(bench.traffic(chip, clock, rng), 6))
    whole, pieces = (chip.model(clock if clocked else None) for _ in range(2))
    whole.feed(wave.at(0))
    for change in wave.at(0):
        if change.t > pieces.now:
            pieces.advance(rng.randrange(pieces.now, change.t))
        pieces.feed([change])
    for model in (whole, pieces):
        model.end(wave.duration)
    outputs = whole.take_outputs()
    assert len(outputs) > len(whole.shown)
    assert pieces.take_outputs() == outputs
    assert pieces.findings == whole.findings


def test_bad_input_is_named():
    chip = find_chip("sth4156")
    with pytest.raises(InputError, match="outside 75 to 500"):
        chip(t_lat_us=501)
    with pytest.raises(InputError, match="choose from: t_lat_us"):
        chip(t_late_us=100)
    with pytest.raises(InputError, match="40000000 Hz or more"):
        chip().model(Clock(39_999_999))
    with pytest.raises(InputError, match="time runs backwards"):
        chip().model().feed([Change(5, "en_set_i", 1), Change(4, "en_set_i", 0)])


def test_an_unknown_level_is_reported_and_never_read_as_zero():
    model = find_chip("sth4156")().model()
    model.feed([Change(0, "en_set_i", 1), Change(US, "en_set_i", UNKNOWN)])
    model.end(1000 * US)
    assert [violation.rule for violation in model.findings.violations] == ["unknown_level"]
    assert model.shown["shutdown_o"] == 0


@pytest.mark.parametrize(
    ("measured", "doubts", "violations"), [(100, 0, 0), (91, 1, 0), (90, 0, 1)]
)
def test_a_breach_under_one_sample_cannot_be_told(measured, doubts, violations):
    findings = Findings(resolution=10)
    findings.measure(Limit("low_min", "low for", "min", 100, "missed"), 0, measured)
    assert (len(findings.doubts), len(findings.violations)) == (doubts, violations)
    assert findings.margins["low_min"].slack == measured - 100


@pytest.mark.parametrize(
    ("observed", "words"),
    [
        ([(25, 5)], "cycle 1 (0.025 us): q became 5; the model expects it at 2"),
        ([(75, 5)], "q stayed 0; the model expects 5 here, and the core gets there at 3"),
        ([], "cycle 2 (0.050 us): q stayed 0; the model expects 5 here"),
        ([(50, 4)], "q became 4; the model expects 5"),
        ([(50, 5), (100, 6)], "cycle 4 (0.100 us): q became 6; the model expects 5"),
        ([(50, UNKNOWN)], "q became X; the model expects 5"),
    ],
)
def test_early_late_missing_wrong_extra_and_x_all_differ(observed, words):
    comparator = Comparator()
    comparator.compare(
        [Change(0, "q", 0), Change(50 * NS, "q", 5)],
        [Change(t * NS, "q", value) for t, value in [(0, 0), *observed]],
    )
    assert comparator.difference.describe(CLOCK).endswith(words)
