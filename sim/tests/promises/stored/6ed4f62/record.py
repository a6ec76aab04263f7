"""Prints readings.json. It runs on 6ed4f62 only: PYTHONPATH holds that commit's models, tb and sim."""

import json
from dataclasses import asdict
from pathlib import Path
from unittest.mock import patch

from ledbench.design import Design, sources_of
from ledbench.formal.proofs import all_proofs
from ledbench.mutation.mutants import mutants_of
from ledbench.mutation.netlist import Netlist
from ledbench.mutation.settings import read_settings
from ledbench.signoff.closure import read_waivers
from ledbench.signoff.testplan import read_plan
from ledmodels import chip_names
from ledtb.bench import find_bench
from ledtb.recording import read_trace

HERE = Path(__file__).parent


def settings(folder):
    with patch("ledbench.mutation.settings.bench_folder", return_value=folder):
        return [read_settings(find_bench(folder.name.replace("demo", "sth4156")))]


def proofs(folder):
    with patch("ledbench.formal.proofs.formal_root", return_value=folder.parent):
        return [proof for proof in all_proofs() if proof.folder == folder]


def each_folder(pattern, read):
    folders = sorted({file.parent for file in HERE.rglob(pattern)})
    return {
        str(folder.relative_to(HERE)): [
            {key: value for key, value in asdict(entry).items() if key != "folder"}
            for entry in read(folder)
        ]
        for folder in folders
    }


def demo_mutants():
    design = Design("demo", sources_of("demo", [HERE / "examples/sixth_chip/rtl"]))
    return sorted(m.id for m in mutants_of(Netlist(design), "default") if m.id.startswith("demo"))


def rows(value, depth):
    """JSON with a line for each entry."""
    if not depth or isinstance(value, list) and all(isinstance(each, str) for each in value):
        return json.dumps(value)
    if isinstance(value, dict):
        return "{\n" + ",\n".join(f'"{k}": {rows(v, depth - 1)}' for k, v in value.items()) + "\n}"
    return "[\n" + ",\n".join(rows(each, depth - 1) for each in value) + "\n]"


readings = {
    "plan": each_folder("*plan.toml", read_plan),
    "waivers": each_folder("*waivers.toml", read_waivers),
    "mutation": each_folder("mutation.toml", settings),
    "proofs": each_folder("*proofs.toml", proofs),
    "traces": {f"soak/{path.name}": read_trace(path) for path in sorted(HERE.glob("soak/*"))},
    # A soak of any of these builds could leave a trace that names any of these inputs.
    "inputs": {
        bench.name: {config: list(bench.chip(config).idle()) for config in bench.core_configs}
        for bench in map(find_bench, chip_names())
    },
    "mutants": {"demo": demo_mutants()},
    # A user's plan has a testpoint for each test of the modules that their bench shares.
    "shared tests": {
        module.__name__: [n for n, test in bench.tests.items() if test.__module__ == module.__name__]
        for bench in map(find_bench, chip_names())
        for module in bench.shared
    },
}
print(rows(readings, 3))
