"""Benches and soaks hold a core to its envelope, and the envelope holds every legal part."""

import re
import shlex
from itertools import islice
from random import Random

import pytest

from ledmodels import Change, chip_names
from ledtb.bench import Config, find_bench
from ledtb.blocks import traffic

# Both ends of each figure: the datasheet's limits, or a typical figure off by half.
CORNERS = {
    "sth4156": {
        "t_lat_us": (75, 500),
        "t_off_us": (75, 500),
        "t_ss_us": (50, 150),
        "t_pump_us": (10, 990),
    },
    "ap3156": {
        "t_sep_us": (50, 256),
        "t_off_us": (50, 256),
        "t_ss_us": (20, 60),
        "t_pump_us": (10, 790),
    },
    "sm8133b": {"t_ss_us": (650, 3000), "ldo_oc_us": (100, 300), "t_pump_us": (10, 990)},
    "ktd3156": {
        "t_off_us": (10_000, 20_000),
        "t_hold_us": (10_000, 10_990),
        "t_glitch_ns": (100, 1000),
        "t_fault_us": (35_000, 105_000),
        "t_release_c": (128, 143),
    },
    "stp16cpc26": {"t_release_c": (150, 163)},
}


@pytest.mark.parametrize("chip", chip_names())
def test_every_chip_has_an_envelope(chip):
    assert find_bench(chip).judge(Config())


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", CORNERS)
def test_a_part_at_any_corner_is_within_the_envelope(name, seed, monkeypatch):
    monkeypatch.setattr(traffic, "FRAMES_IN_A_SPELL", 30)
    rng, bench, clock = Random(seed), find_bench(name), Config().clock
    chip = bench.chip_type(**{setting: rng.choice(ends) for setting, ends in CORNERS[name].items()})
    model, judge = chip.model(clock if seed % 2 else None), bench.judge(Config())
    model.begin(0, {"rst_ni": 0})
    judge.begin(0, {"rst_ni": 0})
    inputs, t = [Change(1, "rst_ni", 1)], 2
    for wave in islice(bench.traffic(chip, clock, rng), 60):
        inputs += wave.at(t)
        t += wave.duration
    model.feed(inputs)
    model.advance(t)
    judge.judge(inputs, model.take_outputs(), t)
    assert judge.breach is None, judge.breach.describe()
    assert judge.checks > 100


def test_a_bench_failure_names_the_datasheets_section(plant, cli):
    plant("sth4156/sth4156_levels.sv", "8_600", "8_500")
    status, printed = cli("run", "sth4156", "--test=table_walk", "--config=default")
    assert status == 1
    assert re.search(r"is 8.5 mA; the envelope allows 8.6 mA.*\(datasheet: Constant Curr", printed)


def test_a_soak_finds_what_core_and_model_both_get_wrong(cli, monkeypatch):
    monkeypatch.setitem(find_bench("sth4156").configs, "hasty", Config(settings={"t_ss_us": 20}))
    status, printed = cli("soak", "sth4156", "--config=hasty", "--cycles=1e6")
    assert status == 1
    assert "a breach of the envelope" in printed
    changes, breach = re.search(r"shrunk to (\d+): (.*)", printed).groups()
    assert int(changes) < 5
    assert "(datasheet: Electrical Characteristics, soft-start time)" in breach
    assert cli(*shlex.split(re.search(r"replay: ledbench (.*)", printed)[1])) == (1, f"{breach}\n")
