"""The STH4156's and AP3156's envelopes, against their datasheets' own numbers."""

import pytest

from ledmodels import MS, NS, US, Wave
from ledmodels.ap3156 import Ap3156
from ledmodels.sth4156 import Sth4156

STH, AP = Sth4156(), Ap3156()


def burst(port, edges, low=US):
    """Ends on its last rising edge."""
    pulse = Wave.hold(low, **{port: 0}) + Wave.hold(0, **{port: 1})
    return (pulse + Wave.hold(US)) * (edges - 1) + pulse


def sth(*counts, pause=500 * US):
    return Wave.join(Wave.hold(pause) + burst("en_set_i", count) for count in counts)


def ap(*counts):
    sequences = (Wave.hold(256 * US) + burst("sdi_i", count) for count in counts)
    return Wave.hold(0, sdi_i=1) + Wave.join(sequences)


def then(wave, **levels):
    return wave + Wave.hold(MS) + Wave.hold(0, **levels)


@pytest.mark.parametrize(
    ("after", "codes", "currents"),
    [
        (75 * US, {1}, (20_000, 20_000)),
        (75 * US + 1, {1, 5}, (12_700, 20_000)),
        (510 * US - 1, {1, 5}, (12_700, 20_000)),
        (510 * US, {5}, (12_700, 12_700)),
    ],
)
def test_a_write_is_due_between_the_fastest_latch_and_the_slowest(allowed, after, codes, currents):
    assert allowed(STH, sth(17, 5), after, "main_code_o") == codes
    assert allowed(STH, sth(17, 5), after) == currents


@pytest.mark.parametrize(
    ("after", "currents"),
    [(50 * US - 1, (0, 0)), (50 * US, (0, 20_000)), (161 * US, (20_000, 20_000))],
)
def test_a_typical_soft_start_may_be_off_by_half(allowed, after, currents):
    assert allowed(STH, sth(1), after) == currents


def test_shutdown_is_due_between_the_longest_low_and_t_off(allowed):
    wave = then(sth(17, 5), en_set_i=0)
    assert allowed(STH, wave, 75 * US, "shutdown_o") == {0}
    assert allowed(STH, wave, 76 * US) == (0, 12_700)
    assert allowed(STH, wave, 510 * US) == (0, 0)
    assert allowed(STH, wave, 510 * US, "main_code_o") == {1}


def test_a_stretched_high_may_split_a_burst_and_a_later_write_ends_the_doubt(allowed):
    wave = sth(17, 4) + sth(5, pause=300 * US)
    assert allowed(STH, wave, MS, "main_code_o") == {5, 9}
    assert allowed(STH, wave + sth(3), MS, "main_code_o") == {3}


def test_a_low_that_is_too_short_may_be_missed(allowed):
    assert allowed(
        STH, sth(17, 3) + Wave.hold(US) + burst("en_set_i", 1, 300 * NS), MS, "sub_code_o"
    ) == {4}
    assert allowed(
        STH, sth(17, 3) + Wave.hold(US) + burst("en_set_i", 1, 299 * NS), MS, "sub_code_o"
    ) == {3, 4}


@pytest.mark.parametrize(
    ("counts", "d1", "d6"),
    [
        ((20, 2, 18, 5), 19_000, 30_000),
        ((20, 3, 19, 16), 15_000, 0),
        ((21, 12, 20, 4), 2000, 0),
        ((20, 5, 22, 2), 30_000, 30_000),
    ],
)
def test_the_sth4156s_tables(allowed, counts, d1, d6):
    assert allowed(STH, sth(*counts), MS) == (d1, d1)
    assert allowed(STH, sth(*counts), MS, channel=5) == (d6, d6)


@pytest.mark.parametrize(
    ("counts", "ch1", "ch6"),
    [
        ((3,), 0, 0),
        ((10, 2), 18_900, 18_900),
        ((9, 3, 16, 1), 0, 25_000),
        ((9, 2, 11, 4, 11, 6), 50, 0),
        ((10, 2, 10, 33), 0, 0),
        ((10, 34, 21, 3), 17_800, 0),
    ],
)
def test_the_ap3156s_tables(allowed, counts, ch1, ch6):
    assert allowed(AP, ap(*counts), MS) == (ch1, ch1)
    assert allowed(AP, ap(*counts), MS, channel=5) == (ch6, ch6)


def test_an_ap3156_level_is_due_by_t_sep(allowed):
    assert allowed(AP, ap(17, 7), 50 * US, "level_o", channel=4) == {32}
    assert allowed(AP, ap(17, 7), 265 * US, "level_o", channel=4) == {32, 7}
    assert allowed(AP, ap(17, 7), 266 * US, "level_o", channel=4) == {7}


@pytest.mark.parametrize(
    ("chip", "lit", "fault", "healthy"),
    [
        (STH, sth(1), {"temp_c_i": 150}, {"temp_c_i": 135}),
        (STH, sth(1), {"vout_short_i": 1}, {"vout_short_i": 0}),
        (STH, sth(1), {"unused_i": 1}, {"unused_i": 0}),
        (AP, ap(10, 1), {"uvlo_i": 1}, {"uvlo_i": 0}),
    ],
)
def test_a_fault_darkens_until_it_ends(allowed, chip, lit, fault, healthy):
    wave = then(lit, **fault)
    assert allowed(chip, wave, 9 * US) == (0, 20_000)
    assert allowed(chip, wave, 10 * US) == (0, 0)
    assert allowed(chip, then(wave, **healthy), 160 * US) == (20_000, 20_000)


def test_heat_has_hysteresis(allowed):
    assert allowed(STH, then(sth(1), temp_c_i=149), MS) == (20_000, 20_000)
    assert allowed(STH, then(then(sth(1), temp_c_i=150), temp_c_i=136), MS) == (0, 0)


def test_the_pump_climbs_and_an_open_sink_holds_the_sth4156_in_2x(allowed):
    wave = then(sth(1), dropout_i=1)
    assert allowed(STH, sth(1), MS, "pump_mode_o") == (0, 0)
    assert allowed(STH, wave, 1100 * US, "pump_mode_o") == (1, 2)
    assert allowed(STH, wave, 3100 * US) == (0, 0)
    assert allowed(STH, wave, 3100 * US, channel=1) == (20_000, 20_000)
    assert allowed(STH, wave + Wave.hold(4 * MS) + sth(2), 100 * US, "pump_mode_o") == (2, 2)


def test_after_heat_the_sth4156_has_time_to_climb_back_to_2x(allowed):
    wave = then(sth(1), dropout_i=1) + Wave.hold(4 * MS) + Wave.hold(MS, temp_c_i=200)
    wave += Wave.hold(0, temp_c_i=25)
    assert allowed(STH, wave, 2 * MS, "pump_mode_o") == (0, 2)
    assert allowed(STH, wave, 2200 * US, "pump_mode_o") == (2, 2)


def test_a_write_returns_the_ap3156_to_1x(allowed):
    wave = then(ap(10, 1), dropout_i=1) + Wave.hold(1100 * US) + Wave.hold(0, dropout_i=0)
    assert allowed(AP, wave, MS, "pump_mode_o") == (1, 2)
    assert allowed(AP, wave + ap(10, 2), 266 * US, "pump_mode_o") == (0, 0)


def test_a_departure_is_taken_as_it_is_set(allowed):
    slow = Sth4156(t_ss_us=400)
    assert allowed(slow, sth(1), 399 * US) == (20_000, 20_000)
    assert allowed(slow, sth(1), 399 * US, departures=["t_ss_us"]) == (0, 0)
