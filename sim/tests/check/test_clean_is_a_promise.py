"""With no violation and no doubt, every part and the core at any phase end in the same state."""

import os

import pytest

from ledbench.engine import start_lockstep
from ledmodels import US, Clock, chip_names
from ledmodels.chip import DEFAULT_CLOCK_HZ

from .nearly_legal import TRAFFIC, Dice
from .parts import DRAIN_CYCLES, alike, corners, disagreement, last_states, play, state

SEEDS = int(os.environ.get("LEDBENCH_PROMISE_SEEDS", "200"))
ON_THE_ENGINE = 6


def clean_cases(name, seeds):
    for seed in range(seeds):
        dice = Dice(seed)
        board = {}
        if name == "ktd3156":
            board = {"mode": dice.randint(1, 4), "t_glitch_ns": dice.choice((100, 250, 250, 1000))}
        chips = corners(name, **board)
        case = TRAFFIC[name](dice, chips[0])
        if capture := case.captured():
            judge = dice.choice(chips)
            findings = play(judge, case.first, capture, resolution=case.resolution).findings
            if not findings.violations and not findings.doubts:
                yield seed, dice, chips, case


def holes(name, seeds):
    """For each clean case, how the parts disagree on it, or None."""
    for seed, dice, chips, case in clean_cases(name, seeds):
        slowest = max(chips[0].slowest_hz, 1_000_000)
        rates = slowest, slowest + dice.up_to(slowest), dice.randrange(slowest, 100_000_000)
        cores = [(dice.choice(chips), hz, dice.randrange(US)) for hz in rates]
        yield seed, disagreement(chips, case.first, case.wave, cores)


@pytest.mark.parametrize("name", chip_names())
def test_parts_and_cores_agree_on_clean_traffic(name):
    clean = dict(holes(name, SEEDS))
    assert {seed: hole for seed, hole in clean.items() if hole} == {}
    # Neither all of the traffic nor next to none of it.
    assert 0.2 < len(clean) / SEEDS < 0.9


@pytest.mark.parametrize("name", chip_names())
def test_the_compiled_core_agrees_too(name):
    chip, clock = type(corners(name)[0])(), Clock(DEFAULT_CLOCK_HZ)
    suited = (
        (seed, dice, case)
        for seed, dice, chips, case in clean_cases(name, 300)
        if chips[0].settings.get("t_glitch_ns") == chip.settings.get("t_glitch_ns")
        and case.first.get("rst_ni", 1)
    )
    for _ in range(ON_THE_ENGINE):
        seed, dice, (first, wave, _) = next(suited)
        ideal = play(chip, first, wave)
        start = 1 + ideal.rules.lead_in(chip.idle() | first) + dice.randrange(US)
        end = start + wave.duration
        with start_lockstep(chip, clock, first) as pair:
            outputs = dict(pair.model.shown)
            outputs.update((port, value) for _, port, value in pair.run(wave.at(start), end))
            states = last_states(chip, outputs, pair.run([], end + clock.edge(DRAIN_CYCLES)))
        assert pair.comparator.difference is None, seed
        assert any(alike(chip, seen, state(chip, ideal.shown)) for seen in states), seed
