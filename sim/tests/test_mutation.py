"""Kills are real, equivalence is sound, and excuses cannot go stale unnoticed."""

import json
from itertools import combinations
from random import Random

import pytest

from ledbench.design import Design, sources_of
from ledbench.engine import start_engine
from ledbench.errors import ToolError
from ledbench.mutation import MutantResult, apply_excuses, targets_of
from ledbench.mutation.equivalence import check_equivalence
from ledbench.mutation.mutants import draw, mutants_of
from ledbench.mutation.netlist import Netlist
from ledbench.mutation.recordings import Recording, record, write_recording
from ledbench.mutation.replay import replay
from ledbench.mutation.settings import read_settings
from ledmodels import NS, Change, Clock, InputError
from ledtb.job import Job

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
    assert len(json.loads((own_build / "mutation" / "stp16cpc26_host.json").read_text())) == 20


def test_a_seed_draws_other_mutants_and_keeps_their_ids():
    def ids(seed):
        return [mutant.id for mutant in draw(mutants_of(Netlist(pump()), "small", seed), 10_000)]

    usual, first, second = ids(None), ids(0), ids(1)
    assert sorted(usual) == sorted(first) == sorted(second)
    assert first == ids(0)
    for one, other in combinations((usual, first, second), 2):
        assert len(set(one[:20]) & set(other[:20])) < 10


def test_the_draw_with_no_seed_never_changes(tmp_path):
    """Excuses are written against it."""
    source = tmp_path / "sum.sv"
    source.write_text(
        "module sum (input [3:0] a_i, b_i, output [3:0] y_o);\nassign y_o = a_i + b_i;\nendmodule\n"
    )
    drawn = draw(mutants_of(Netlist(Design("sum", (source,))), "default"), 3)
    assert [mutant.id for mutant in drawn] == ["sum-67241b55", "sum-f8ac0cf0", "sum-3314af97"]


def test_a_host_mutant_is_killed_only_by_a_test_that_shows_it():
    """With the lit state kept through frame 00H, the host would not wait for the soft start."""
    _, host = targets_of("sm8133b")
    netlist, clock = Netlist(host.design("host")), host.bench.configs["host"].clock
    (mutant,) = (
        m
        for m in mutants_of(netlist, "host")
        if "assign resets" in m.place.code
        and (m.cell.kind, m.port, m.index, m.mode) == ("logic_not", "Y", 0, "const0")
    )
    tests = ("host_back_pressure", "host_waits_only_for_a_soft_start")
    weak, strong = record(Job("sm8133b", "host", 1, tests, record=True))
    assert replay(netlist, [mutant], [weak], clock) == {}
    assert not check_equivalence(mutant).proved
    assert "cmd_ready_o differs" in replay(netlist, [mutant], [strong], clock)[mutant.id]


def test_a_proof_without_the_timers_tells_a_dead_branch_from_a_late_one():
    netlist = Netlist(targets_of("sth4156")[1].design("host"))

    def held_pause(code, mode):
        return next(
            m
            for m in mutants_of(netlist, "host")
            if code in m.place.code
            and (m.cell.kind, m.port, m.mode) == ("mux", "A", mode)
            and m.describe().startswith("u_sender.pausing_q is")
        )

    # No pause runs during a burst. Both branches lie 26,400 cycles from reset.
    assert (
        "whenever the timers fire" in check_equivalence(held_pause("if (!pin_o)", "const0")).detail
    )
    assert not check_equivalence(held_pause("if (!pin_o)", "const1")).proved


def test_an_excuse_for_a_mutant_that_this_seed_does_not_draw_is_not_stale(cli):
    assert read_settings(targets_of("sm8133b")[1]).excuses
    status, printed = cli("mutate", "sm8133b", "--only", "host", "--mutants", 2, "--seed", 5)
    assert status == 0, printed


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('configs = ["host_slow"]', "config for host mutants"),
        ("seeds = 0", "not a whole number of 1 or more"),
        ("mutants = -1", "not a whole number of 0 or more"),
        ("mutant = 5", "unexpected keyword argument 'mutant'"),
    ],
)
def test_bad_host_settings_are_refused(text, complaint, tmp_path, monkeypatch):
    monkeypatch.setattr("ledbench.mutation.settings.bench_folder", lambda chip: tmp_path)
    (tmp_path / "host_mutation.toml").write_text(text)
    with pytest.raises(InputError, match=complaint):
        read_settings(targets_of("sth4156")[1])


def test_a_host_with_no_reference_is_not_mutated(cli, monkeypatch):
    monkeypatch.setattr("ledbench.mutation.targets.find_reference", lambda chip: None)
    assert [target.name for target in targets_of("sth4156")] == ["sth4156"]
    status, printed = cli("mutate", "sth4156", "--only", "host")
    assert status != 0
    assert "no host controller with a host_reference.py" in printed


def test_a_proof_without_the_timers_takes_an_output_with_a_constant_bit(tmp_path):
    source = tmp_path / "late.sv"
    source.write_text("""
        module late (input clk_i, rst_ni, a_i, output logic [1:0] y_o);
          logic fire;
          led_timeout #(.CYCLES(1000)) u_timer (.clk_i, .rst_ni, .run_i(a_i), .fire_o(fire));
          always_ff @(posedge clk_i or negedge rst_ni)
            if (!rst_ni) y_o <= '0;
            else y_o <= {1'b0, y_o[0] ^ fire};
        endmodule
    """)
    netlist = Netlist(Design("late", (*sources_of("led_timeout"), source)))
    mutant = next(
        m
        for m in mutants_of(netlist, "default")
        if (m.cell.kind, m.port, m.mode) == ("xor", "B", "const0")
    )
    assert check_equivalence(mutant) == (False, "ABC finds neither a proof nor a difference")
