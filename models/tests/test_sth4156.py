"""The STH4156's ideal model and its host encoder. test_pulse_count.py has the timing rules."""

from itertools import pairwise
from math import log10

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledmodels import InputError, Wave
from ledmodels.sth4156 import Address, Scale, Sth4156
from ledmodels.sth4156.datasheet import LEVELS_UA

CHIP = Sth4156()


def play(wave):
    model = CHIP.model()
    model.feed(wave.at(0))
    model.end(wave.duration)
    return model


def bursts(*counts):
    return play(Wave.join(map(CHIP.host().wire.burst, counts)))


@pytest.mark.parametrize(("scale", "full_ua"), [(1, 20_000), (2, 30_000), (3, 15_000)])
def test_a_scale_falls_by_about_1_db_a_step_and_ends_at_0(scale, full_ua):
    *lit, last = LEVELS_UA[scale].values()
    assert (lit[0], len(lit), last) == (full_ua, 15, 0)
    assert all(0.5 < 20 * log10(a / b) < 1.4 for a, b in pairwise(lit))


def test_the_datasheets_examples_in_its_own_words():
    model = bursts(20, 2, 17, 5, 20, 4, 21, 12)
    assert [command.text for command in model.findings.commands] == [
        "wake from shutdown",
        "address 4 (Max Current)",
        "Max Current = 2 (30 mA scale)",
        "address 1 (D1-D6 current)",
        "D1-D6 current = 5 (19 mA)",
        "address 4 (Max Current)",
        "Max Current = 4 (Low Current mode)",
        "address 5 (Low Current)",
        "Low Current = 12 (D1-D4 2 mA, D5-D6 0 mA)",
    ]
    assert CHIP.currents(model.shown) == [2000] * 4 + [0] * 2


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.integers(1, 21), min_size=1, max_size=6), st.integers(22, 70), st.data())
def test_an_undefined_address_anywhere_is_reported_and_changes_nothing(counts, stray, data):
    at = data.draw(st.integers(0, len(counts)))
    model = bursts(*counts[:at], stray, *counts[at:])
    assert model.shown == bursts(*counts).shown
    assert "undefined_address" in {violation.rule for violation in model.findings.violations}


def test_the_encoder_sets_one_group_on_the_scale_in_use():
    host = CHIP.host()
    wave = host.set_current(30) + host.set_current(19, [4, 3, 2, 1]) + host.set_current(0, [5, 6])
    assert CHIP.currents(play(wave).shown) == [19_000] * 4 + [0] * 2


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (lambda host: host.write(6, 1), "addresses 1 to 5, not 6"),
        (lambda host: host.write(Address.ALL, 17), "data 1 to 16, not 17"),
        (lambda host: host.write(Address.MAX_CURRENT, 5), "data 1 to 4, not 5"),
        (lambda host: host.set_current(20, [1]), "channels 1-4, 5-6 or all six"),
        (lambda host: host.set_current(30, [5, 6]), "30 mA is not in the 20 mA scale"),
        (lambda host: host.set_current(21), "21 mA is not in any scale"),
        (
            lambda host: host.write(4, Scale.LOW_CURRENT) + host.set_current(2, [5, 6]),
            "in Low Current mode",
        ),
    ],
)
def test_the_encoder_refuses_what_the_chip_cannot_do(command, words):
    with pytest.raises(InputError, match=words):
        command(CHIP.host())
