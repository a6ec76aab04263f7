"""The AP3156's ideal model and its host encoder. test_pulse_count.py has the timing rules."""

from math import log10

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import MS, US, InputError, Wave
from ledmodels.ap3156 import Ap3156, Mode
from ledmodels.ap3156.datasheet import LEVELS_UA

seeded = settings(derandomize=True, max_examples=40, deadline=None)
any_sequences = st.lists(st.integers(1, 22) | st.integers(1, 70), max_size=6)
CHIP = Ap3156()


def play(*waves):
    model, wave = CHIP.model(), Wave.join(waves)
    model.begin(-MS)
    model.feed(wave.at(0))
    model.end(wave.duration)
    return model


def sequences(*counts):
    return Wave.join(map(CHIP.host().sequence, counts))


@pytest.mark.parametrize(("mode", "full_ua"), [(1, 20_000), (3, 25_000)])
def test_a_scale_falls_by_half_a_db_a_step_and_ends_at_0(mode, full_ua):
    table = LEVELS_UA[mode]
    assert (table[1], table[32], len(table)) == (full_ua, 0, 32)
    for data in range(1, 32):
        assert 20 * log10(full_ua / table[data]) == pytest.approx((data - 1) / 2, abs=0.11)


def test_the_datasheets_four_figures_in_its_own_words():
    model = play(sequences(10, 2, 9, 2, 8, 2, 33))
    assert [command.text for command in model.findings.commands] == [
        "wake from shutdown",
        "instruction 10 (CH1-CH6 level)",
        "CH1-CH6 level = 2 (18.9 mA)",
        "instruction 9 (mode)",
        "mode = 2 (Low Current Mode)",
        "instruction 8 (switching frequency)",
        "switching frequency = 2 (1 MHz)",
        "soft reset: 1 MHz, 20 mA mode, all channels 0 mA",
    ]
    assert model.findings.violations == []


@pytest.mark.parametrize(
    ("counts", "rule", "words"),
    [
        ((5, 10), "reserved_sequence", "instruction 5 (data 10) is reserved"),
        ((22,), "reserved_sequence", "22 edges is no command"),
        ((10, 64), "reserved_sequence", "instruction 10 is dropped"),
        ((8, 4), "reserved_data", "switching frequency data 4 is reserved"),
        ((9, 2, 21, 6), "reserved_data", "Low Current Mode has no level 6"),
    ],
)
def test_what_is_reserved_is_reported(counts, rule, words):
    (violation,) = play(sequences(*counts)).findings.violations
    assert violation.rule == rule
    assert words in violation.text


def test_a_split_level_is_not_taken_for_a_short_pause():
    host = CHIP.host()
    data = host.wire.pulses(10) + Wave.hold(100 * US) + host.wire.burst(5)
    (violation,) = play(host.sequence(10), data).findings.violations
    assert "parts will read 15 as 10 then 5" in violation.text


def test_a_host_that_takes_waking_for_a_pulse_is_one_short():
    model = play(CHIP.host().wire.burst(11))
    assert model.shown["instruction_o"] == 10


@seeded
@given(any_sequences)
def test_soft_reset_and_null_work_whatever_came_before(counts):
    assert play(sequences(*counts, 33)).shown == play(sequences(34)).shown
    assert play(sequences(*counts, 34, 8, 3)).shown["pump_khz_o"] == 2000


@seeded
@given(st.sets(st.integers(1, 6), min_size=1))
def test_the_encoder_reaches_any_set_of_channels(channels):
    model = play(CHIP.host().set_current(12.6, list(channels)))
    assert CHIP.currents(model.shown) == [12_600 * (n in channels) for n in range(1, 7)]


def test_the_encoder_keeps_the_frequency_when_it_leaves_low_current_mode():
    host = CHIP.host()
    model = play(host.set_frequency(500), host.set_current(1), host.set_current(25))
    assert (model.shown["pump_khz_o"], model.shown["mode_o"]) == (500, 3)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (lambda host: host.write(7, 1), "instructions 8 to 21, not 7"),
        (lambda host: host.write(9, 4), "data 1 to 3, not 4"),
        (lambda host: host.write(10, 33), "data 1 to 32 in 20 mA"),
        (lambda host: host.set_mode(Mode.LOW_CURRENT) + host.write(10, 6), "1 to 5 in Low"),
        (lambda host: host.set_frequency(750), "500, 1000 or 2000 kHz, not 750"),
        (lambda host: host.set_current(20, [0]), "channels 1 to 6"),
        (lambda host: host.set_current(20, []), "channels 1 to 6"),
        (lambda host: host.set_current(25, [1]), "25 mA is not in 20 mA Constant"),
        (lambda host: host.set_current(26), "26 mA is not in any mode"),
    ],
)
def test_the_encoder_refuses_what_the_chip_cannot_do(command, words):
    with pytest.raises(InputError, match=words):
        command(CHIP.host())
