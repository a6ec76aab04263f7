"""The proofs fail on planted bugs, and a vacuous proof does not pass."""

import sys
from dataclasses import replace

import pytest

from ledbench.formal import run_proof
from ledbench.formal.proofs import Proof, all_proofs
from ledbench.formal.sby import run_sby

PLANTED = [
    ("common/led_sync", "{meta_q, async_i}", "{async_i, async_i}", "zero_after_reset"),
    ("common/led_timeout", "else if (!spent)", "else", "never_wraps"),
    ("common/led_on_delay", "!on_i ?", "!on_i && !on_o ?", "on_once_it_has_lasted"),
    ("common/led_thermal", ">= 9'(TRIP_C)", "> 9'(TRIP_C)", "hot_from_the_trip_point"),
    ("common/led_pump", " && mode_o != 2'(TOP_MODE)", "", "never_past_the_top"),
    ("common/led_burst", " && !(&edges_o)", "", "no_empty_burst"),
    ("common/led_power_stage", "~strapped_q & ~disabled_o", "~strapped_q", "dark_if_disabled"),
    ("common/led_pwm", "if (wrap_o) on_q", "if (step_q) on_q", "never_wraps"),
    ("common/led_pulse_host", "if (level_over)", "if (bursting_q)", "and_no_sooner"),
    ("sth4156/sth4156", "moves = latch || off", "moves = latch", "defaults_in_shutdown"),
]


@pytest.mark.parametrize(("file", "old", "new", "assertion"), PLANTED, ids=[p[0] for p in PLANTED])
def test_a_planted_bug_breaks_its_assertion(plant, file, old, new, assertion):
    plant(f"{file}.sv", old, new)
    proof = next(proof for proof in all_proofs() if file.endswith(f"/{proof.module}"))
    short = replace(proof, parameters={**proof.parameters, **proof.shortened}, depth=20)
    failure = run_sby(short, "prove").failure
    assert failure.startswith("assertion fails")
    assert assertion in failure


# Each breaks a limit: T_LAT, T_SEP, the SCK cycle, the OE pulse and T_OFF.
HOST_BUGS = {
    "sth4156": ("(500),", "(400),"),
    "ap3156": ("(256 + 40)", "(200)"),
    "sm8133b": ("beyond_ns(1000,", "beyond_ns(850,"),
    "stp16cpc26": ("AskedCycles > PulseCycles ? AskedCycles : PulseCycles", "7"),
    "ktd3156": ("beyond_ns(20_000_000,", "beyond_ns(15_000_000,"),
}


@pytest.mark.parametrize("chip", HOST_BUGS)
def test_a_host_that_breaks_its_chips_timing_is_not_proved(plant, chip):
    plant(f"{chip}/{chip}_host.sv", *HOST_BUGS[chip])
    proof = next(proof for proof in all_proofs() if proof.module == f"{chip}_host")
    assert run_sby(proof, "prove").failure.startswith("not proved by induction: props.")


@pytest.fixture
def proof_of(tmp_path):
    """A flip-flop with the given properties, in a folder with a space in its name."""
    folder = tmp_path / "my proofs"
    folder.mkdir()
    (folder / "flop.sv").write_text(
        "module flop (input clk_i, rst_ni, d_i, output logic q_o); logic stuck;\n"
        "always_ff @(posedge clk_i or negedge rst_ni)\n"
        "  if (!rst_ni) {q_o, stuck} <= 0; else q_o <= d_i; endmodule\n"
    )

    def make(properties):
        (folder / "flop_props.sv").write_text(
            "module flop_props (input rst_ni, d_i, q_o, stuck);\n"
            f"always_comb begin {properties} end endmodule\n"
            "bind flop flop_props props (.*);\n"
        )
        return Proof(folder, "flop", {}, cover_depth=4)

    return make


def test_a_true_and_covered_proof_passes(proof_of):
    result = run_proof(proof_of("assert (!stuck); cover (q_o); cover (!q_o);"))
    assert (result.passed, result.assertions, result.covers) == (True, 1, 2)


@pytest.mark.parametrize(
    ("properties", "complaint"),
    [
        ("cover (q_o);", "binds no assertion"),
        ("assert (!stuck);", "binds no cover"),
        ("assume (!d_i); assert (!q_o); high : cover (q_o);", "cover not reached: props.high"),
        ("weak_ : assert (!(stuck && d_i)); cover (q_o);", "not proved by induction: props.weak_"),
        ("assert (misspelt);", "misspelt"),
    ],
)
def test_a_hollow_proof_fails(proof_of, properties, complaint):
    result = run_proof(proof_of(properties))
    assert not result.passed
    assert complaint in result.detail


def test_covers_are_looked_for_only_from_the_given_step(proof_of):
    proof = replace(proof_of("cover (!rst_ni);"), cover_without_reset=True)
    assert run_sby(proof, "cover").failure is None
    assert "cover not reached" in run_sby(replace(proof, cover_from=2), "cover").failure


def test_a_misspelt_parameter_fails():
    result = run_proof(replace(all_proofs()[0], parameters={"WIDHT": 1}))
    assert not result.passed
    assert "no parameter WIDHT" in result.detail


def test_the_command_prints_a_table_and_fails_with_its_proofs(cli, plant):
    status, printed = cli("formal", "sth4156", "--module", "led_sync")
    assert (status, printed.count(" pass")) == (0, 2)
    plant("common/led_sync.sv", "stages_q <= '0", "stages_q <= '1")
    status, printed = cli("formal", "sth4156", "--module", "led_sync")
    assert status == 1
    assert "trace.vcd" in printed


def test_a_core_or_host_with_no_proof_fails(cli, monkeypatch):
    monkeypatch.setattr("ledbench.formal.all_proofs", list)
    status, printed = cli("formal", "sth4156")
    assert status == 1
    assert "sth4156: the core has no proof" in printed
    assert "sth4156_host: the host controller has no proof" in printed


def test_a_chip_without_a_host_needs_no_proof_of_one(cli, monkeypatch, plant, tmp_path):
    monkeypatch.setattr("ledbench.formal.all_proofs", list)
    (tmp_path / "rtl" / "sth4156" / "sth4156_host.sv").unlink()
    assert "host" not in cli("formal", "sth4156")[1]


def test_a_host_with_no_reference_needs_no_proof(cli, monkeypatch):
    monkeypatch.setattr("ledbench.formal.all_proofs", list)
    monkeypatch.setitem(sys.modules, "ledtb.sth4156.host_reference", None)
    assert "host" not in cli("formal", "sth4156")[1]


def test_an_unknown_module_is_refused(cli):
    status, printed = cli("formal", "sth4156", "--module", "led_snyc")
    assert status == 2
    assert "led_sync" in printed
