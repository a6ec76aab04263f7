"""The SM8133B's envelope, against its datasheet's own numbers."""

import pytest

from ledmodels import MS, NS, US, S, Wave
from ledmodels.sm8133b import Sm8133b, Timing

CHIP = Sm8133b()


def frames(*words, timing=None, bits=8):
    """Ends as EN falls."""
    wave = Wave.join((timing or Timing()).frame(word, bits) + Wave.hold(5 * US) for word in words)
    falls = max(t for t, port, _ in wave.changes if port == "en_i")
    return Wave(wave.cut(falls + 1).changes, falls)


def then(wave, **levels):
    return wave + Wave.hold(4 * MS) + Wave.hold(0, **levels)


@pytest.mark.parametrize(
    ("after", "currents"),
    [(650 * US - 1, (0, 0)), (650 * US, (0, 30_000)), (3011 * US, (30_000, 30_000))],
)
def test_example_1_lights_after_the_soft_start(allowed, after, currents):
    assert allowed(CHIP, frames(0x2F, 0x58), after) == currents


def test_example_2_and_the_flash(allowed):
    wave = frames(0x13, 0x25, 0x3A, 0x43, 0x62, 0x5E)
    expected = [10_000] * 4 + [20_000] * 2 + [15_000]
    assert [allowed(CHIP, wave, 4 * MS, channel=n) for n in range(7)] == [(i, i) for i in expected]


def test_a_short_frame_is_ignored_and_spare_bits_are_too(allowed):
    assert allowed(CHIP, frames(0x2F >> 1, bits=7), MS, "a_dimming_o") == {0}
    assert allowed(CHIP, frames(0x27 << 2 | 3, bits=10), MS, "a_dimming_o") == {7}


@pytest.mark.parametrize("reset", [frames(0x05), frames(0xE0), Wave.hold(US, resetb_i=0)])
def test_every_reset_clears_the_registers(allowed, reset):
    assert allowed(CHIP, then(frames(0x2F, 0x58)) + reset, 11 * US, "a_dimming_o") == {0}


def test_a_frame_that_breaks_a_limit_may_be_any_frame(allowed):
    hasty = frames(0x21, timing=Timing(high=799 * NS, low=2000 * NS))
    assert allowed(CHIP, hasty, MS, "system_o") == set(range(16))
    assert allowed(CHIP, then(hasty) + frames(0x62), MS, "system_o") == {2}


@pytest.mark.parametrize(
    ("celsius", "currents"), [(125, (30_000, 30_000)), (180, (0, 30_000)), (210, (0, 0))]
)
def test_heat(allowed, celsius, currents):
    assert allowed(CHIP, then(frames(0x2F, 0x58), temp_c_i=celsius), MS) == currents


@pytest.mark.parametrize(
    ("after", "on"),
    [(99 * US, (1, 1)), (200 * US, (0, 1)), (310 * US, (0, 0)), (700 * MS, (0, 0)), (S, (0, 1))],
)
def test_an_overcurrent_stops_the_ldo(allowed, after, on):
    assert allowed(CHIP, then(frames(0x51), ldo_oc_i=1), after, "ldo_on_o") == on


def test_the_ldo_restarts_but_not_after_twelve_trips(allowed):
    once = then(frames(0x51), ldo_oc_i=1) + Wave.hold(MS) + Wave.hold(0, ldo_oc_i=0)
    assert allowed(CHIP, once, 2101 * MS, "ldo_on_o") == (1, 1)
    for_good = then(frames(0x51), ldo_oc_i=1) + Wave.hold(26 * S) + Wave.hold(0, ldo_oc_i=0)
    assert allowed(CHIP, then(for_good) + frames(0x50, 0x51), 5 * S, "ldo_on_o") == (0, 0)
    assert allowed(CHIP, then(for_good) + frames(0x00, 0x51), MS, "ldo_on_o") == (1, 1)
