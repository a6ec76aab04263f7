"""What 6ed4f62 wrote or read opens today, with all that its own readers found in it."""

import json
from dataclasses import asdict
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import pytest

from ledbench.design import Design, sources_of
from ledbench.formal.proofs import all_proofs
from ledbench.mutation.mutants import mutants_of
from ledbench.mutation.netlist import Netlist
from ledbench.mutation.settings import read_settings
from ledbench.mutation.targets import Target
from ledbench.signoff.closure import read_waivers
from ledbench.signoff.testplan import read_plan, strays
from ledtb.bench import find_bench
from ledtb.discovery import find_tests
from ledtb.recording import read_trace

STORED = Path(__file__).parent / "stored" / "6ed4f62"
RELEASED = json.loads((STORED / "readings.json").read_text())


def settings_in(folder):
    # The sixth chip is not in this checkout. Its one build has the name of the STH4156's first.
    target = Target(folder.name.replace("demo", "sth4156"))
    with patch("ledbench.mutation.settings.bench_folder", return_value=folder):
        return [read_settings(target)]


def proofs_in(folder):
    with patch("ledbench.formal.proofs.formal_root", return_value=folder.parent):
        return [proof for proof in all_proofs() if proof.folder == folder]


READERS = {"plan": read_plan, "waivers": read_waivers, "mutation": settings_in, "proofs": proofs_in}


def as_json(value):
    return json.loads(json.dumps(value, default=str))


def replay(cli, trace):
    chip, config, _seed = Path(trace).stem.split("-")
    return cli("soak", chip, "--config", config, "--replay", STORED / trace)


def test_no_stored_file_was_edited():
    lines = (STORED / "SHA256SUMS").read_text().splitlines()
    assert {
        path.relative_to(STORED).as_posix(): sha256(path.read_bytes()).hexdigest()
        for path in STORED.rglob("*.*")
        if path.suffix != ".pyc"
    } == {name: digest for digest, name in map(str.split, lines)}, "mend the reader, not the file"


@pytest.mark.parametrize(
    ("kind", "folder"), [(kind, folder) for kind in READERS for folder in RELEASED[kind]]
)
def test_toml_files_read_as_they_did(kind, folder):
    released = RELEASED[kind][folder]
    entries = [as_json(asdict(entry)) for entry in READERS[kind](STORED / folder)]
    # An entry may have gained fields.
    assert [{key: entry[key] for key in released[0]} for entry in entries] == released


@pytest.mark.parametrize("text", ["mutants = 0", "configs = []"])
def test_mutation_settings_may_still_ask_for_no_mutant(cli, tmp_path, text):
    for file in ("mutation.toml", "host_mutation.toml"):
        (tmp_path / file).write_text(text)
    with patch("ledbench.mutation.settings.bench_folder", return_value=tmp_path):
        status, printed = cli("signoff", "stp16cpc26", "--only=mutation", "--jobs=1")
    assert (status, "0 mutants a core, not 300" in printed) == (0, True), printed


def test_a_plan_still_names_real_tests_and_bins():
    plan, bench = read_plan(STORED / "tb/ledtb/sth4156"), find_bench("sth4156")
    assert [stray for stray in strays(plan, bench.tests, ()) if "no testpoint" not in stray] == []
    all_hit = dict.fromkeys(bench.bins(), True)
    assert [gap for point in plan for gap in point.gaps([], all_hit) if "not run" not in gap] == []


@pytest.mark.parametrize("module", RELEASED["shared tests"])
def test_a_shared_module_gives_a_users_chip_just_the_tests_that_its_plan_names(module):
    tests = find_tests("demo", [import_module(module)])
    assert set(tests) == set(RELEASED["shared tests"][module]), "a new test needs a new module"


def test_proofs_still_name_real_modules_and_parameters():
    for proof in (proof for folder in STORED.glob("tb/formal/*") for proof in proofs_in(folder)):
        design = proof.design({**proof.parameters, **proof.shortened})
        assert f"{proof.module}_props" in [source.stem for source in design.sources]


@pytest.mark.slow
def test_the_mutants_of_a_users_own_rtl_keep_the_ids_that_excuses_name():
    design = Design("demo", sources_of("demo", [STORED / "examples/sixth_chip/rtl"]))
    ids = {mutant.id for mutant in mutants_of(Netlist(design), "default")}
    assert set(RELEASED["mutants"]["demo"]) <= ids


@pytest.mark.parametrize("trace", RELEASED["traces"])
def test_a_trace_reads_as_it_did_and_replays(cli, trace):
    assert as_json(read_trace(STORED / trace)) == RELEASED["traces"][trace]
    assert replay(cli, trace) == (0, "the core and the model agree\n")


@pytest.mark.slow
def test_a_trace_still_shows_the_bug_that_left_it_on_the_same_cycle(cli, plant):
    plant("sth4156/sth4156_levels.sv", "18'd12_700", "18'd12_600")
    status, printed = replay(cli, "soak/sth4156-default-1.trace")
    assert status == 1
    assert "cycle 12022 (250.458 us): led_ua_o became [12600," in printed


@pytest.mark.parametrize("chip", RELEASED["inputs"])
def test_every_build_and_input_that_a_trace_could_name_is_still_there(chip):
    bench = find_bench(chip)
    for config, inputs in RELEASED["inputs"][chip].items():
        assert config in bench.core_configs
        assert set(inputs) <= set(bench.chip(config).idle())
