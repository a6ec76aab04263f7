"""Kills are real, equivalence is sound, and excuses cannot go stale unnoticed."""

import json
from random import Random

import pytest

from ledbench.design import Design, sources_of
from ledbench.engine import start_engine
from ledbench.errors import ToolError
from ledbench.mutation import MutantResult, apply_excuses
from ledbench.mutation.equivalence import check_equivalence
from ledbench.mutation.mutants import draw, mutants_of
from ledbench.mutation.netlist import Netlist
from ledbench.mutation.recordings import Recording, write_recording
from ledbench.mutation.replay import replay
from ledmodels import NS, Change, Clock

CLOCK = Clock(100_000_000)
ODDS = {"starved_i": 0.7, "restart_i": 0.15, "rst_ni": 0.97}


def pump():
    return Design("led_pump", sources_of("led_pump"), {"STEP_CYCLES": 5})


def mutants():
    return list(mutants_of(Netlist(pump()), "small"))


def find(code, kind, fault):
    return next(
        m
        for m in mutants()
        if code in m.place.code and m.cell.kind == kind and (m.port, m.index, m.mode) == fault
    )


@pytest.fixture(scope="module")
def run():
    """Random inputs, and what Verilator makes of them."""
    rng, t = Random(1), 5 * NS
    inputs = [Change(t, "rst_ni", 1)]
    for _ in range(300):
        t += rng.randrange(1, 150) * NS
        inputs += [Change(t, pin, int(rng.random() < odds)) for pin, odds in ODDS.items()]
    with start_engine(pump(), CLOCK) as engine:
        return sorted(inputs + engine.run(inputs, t), key=lambda change: change.t)


@pytest.fixture
def kills(tmp_path):
    def play(changes, chosen):
        write_recording(tmp_path / "a run", changes, changes[-1].t)
        recording = Recording.load("random", tmp_path / "a run")
        return replay(chosen[0].netlist, chosen, [recording], CLOCK)

    return play


def test_replay_and_equivalence_agree(run, kills):
    chosen = draw(mutants(), 130)
    killed = kills(run, chosen)
    assert 100 < len(killed) < 130
    # Past the first word of 63, too.
    for mutant in [m for m in chosen if m.id in killed][::25]:
        assert not check_equivalence(mutant).proved, mutant.describe()
    for mutant in [m for m in chosen if m.id not in killed][-3:]:
        assert check_equivalence(mutant).proved, mutant.describe()


def test_a_weak_test_leaves_a_survivor(run, kills):
    mutant = find("!restart_i", "logic_and", ("B", 0, "const1"))
    assert "lasted_o differs" in kills(run, [mutant])[mutant.id]
    assert kills([change for change in run if change.t < 30 * NS], [mutant]) == {}
    assert check_equivalence(mutant) == (
        False,
        "ABC finds an input that shows it within 40 steps of reset",
    )


def test_an_output_one_cycle_late_is_noticed_in_the_unmutated_core(run, kills):
    step = next(change for change in run if change.signal == "mode_o" and change.value)
    late = [c._replace(t=c.t + 10 * NS) if c is step else c for c in run]
    survivor = find("mode_o + 2'd1", "add", ("A", 1, "const0"))
    with pytest.raises(ToolError, match=r"no mutation.*mode_o differs"):
        kills(sorted(late, key=lambda change: change.t), [survivor])


def test_a_mutant_names_its_line_and_signal():
    mutant = find("mode_o + 2'd1", "add", ("A", 1, "const0"))
    assert mutant.describe().startswith("mode_o[1] is stuck at 0 at input A of the add")
    assert "mode_o + 2'd1" in mutant.place.source.read_text().splitlines()[mutant.place.line - 1]


def test_the_draw_is_a_prefix_and_holds_when_lines_move(plant):
    before = [mutant.id for mutant in draw(mutants(), 50)]
    assert len(set(before)) == 50
    plant("common/led_timeout.sv", "module", "\n\n// Moved down.\nmodule")
    assert [mutant.id for mutant in draw(mutants(), 20)] == before[:20]


@pytest.mark.parametrize(
    ("verdict", "excused", "verdicts"),
    [
        ("survived", "a", ["excused"]),
        ("survived", "not in this sample", ["survived"]),
        ("killed", "a", ["survived"]),
        ("equivalent", "a", ["survived"]),
        ("killed", "gone", ["killed", "survived"]),
    ],
)
def test_an_excuse_covers_one_survivor_and_fails_when_stale(verdict, excused, verdicts):
    results = [MutantResult("a", "a.sv", 1, "", verdict, "")]
    judged = apply_excuses(results, {excused: "why"}, ["a", "not in this sample"])
    assert [result.verdict for result in judged] == verdicts
    assert ("stale excuse" in judged[-1].detail) == (verdict != "survived")


def test_the_command_on_a_core_with_two_clocks_and_a_latch(cli, own_build):
    status, printed = cli("mutate", "stp16cpc26", "--mutants", 20)
    assert status == 0, printed
    results = json.loads((own_build / "mutation" / "stp16cpc26.json").read_text())
    assert len(results) == 20
    assert sum(result["verdict"] == "killed" for result in results) > 10
