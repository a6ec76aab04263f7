"""The KTD3156 encoder's way between two states, by the mean of what the sinks draw."""

from itertools import groupby, permutations

import pytest

from ledmodels import MS, S, Wave
from ledmodels.ktd3156 import Ktd3156
from ledmodels.trace import unpack_currents
from ledmodels.transitions import Light, Transition, mean_light

FASTEST = {"t_off_us": 10_000, "t_hold_us": 10_000, "t_glitch_ns": 100}
SLOWEST = {"t_off_us": 20_000, "t_hold_us": 10_990, "t_glitch_ns": 1000}
# 1065 V over 53 kilohms, to 0.5 %.
FULL_UA, ACCURACY_UA = 20_094, 100
# Duty and frequency: off, held high, each side of both thresholds, the slowest PWM and fast PWM.
FIXED = ((0, 1000), (1, 1000), (0.1, 20_000), (0.6, 1000))
DIRECT = (*FIXED, (0.2, 10_000), (0.1, 100), (0.6, 100))


def tour(states):
    """A walk from the first in which each state follows each other one."""
    left, walk = list(permutations(states, 2)), [states[0]]
    while left:
        step = next((pair for pair in reversed(left) if pair[0] == walk[-1]), left[0])
        left.remove(step)
        walk += step[step[0] == walk[-1] :]
    return [state for state, _ in groupby(walk)]


@pytest.mark.parametrize(
    ("mode", "states", "corner"),
    [(1, FIXED, FASTEST), (3, FIXED, SLOWEST), (2, DIRECT, FASTEST), (4, DIRECT, SLOWEST)],
)
def test_between_any_two_duties_the_mean_stays_between_them(mode, states, corner):
    chip = Ktd3156(mode=mode, **corner)
    host, model, light = chip.host(), chip.model(), []
    model.advance(MS)
    old, old_hz = states[0]
    for new, hz in tour(states)[1:]:
        # Whole periods of the old PWM, the new, and the chip's own 22 kHz.
        window, start = S // min(old_hz, hz, 1000), model.now
        wave = host.set_duty(new, hz)
        rest = window + -wave.duration % window
        wave += host.upkeep * (rest // host.upkeep.duration) if 0 < new < 1 else Wave.hold(rest)
        model.feed(wave.at(start))
        model.advance(start + wave.duration)
        sinks = (change for change in model.take_outputs() if change.signal == "led_ua_o")
        light += (Light(t, tuple(unpack_currents(value, 6))) for t, _, value in sinks)

        means = mean_light(light, range(start, model.now + 1, window))
        ends = ([round(FULL_UA * duty)] * 6 for duty in (old, new))
        way = Transition(means, start, model.now, *ends, tolerance_ua=ACCURACY_UA)
        what = f"{old} at {old_hz} Hz to {new} at {hz} Hz"
        assert [str(excursion) for excursion in way.excursions()] == [], what
        assert way.arrived, what
        old, old_hz = new, hz
    assert model.findings.violations == []
