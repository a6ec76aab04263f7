"""`ledbench bench`: measures and stores the figures. A missed target is shown, not failed."""

import argparse
import json
import os
import platform
import shutil

from ledbench import options
from ledbench.benchmarks import (
    bench_speed,
    check_speed,
    conform_speed,
    dense_speed,
    engine_speed,
    icarus_speed,
    make_speed,
)
from ledbench.benchmarks.figure import Figure
from ledbench.errors import ToolError
from ledbench.paths import build_root, shown
from ledbench.table import format_table

GROUPS = {
    "bench": bench_speed.measure,
    "engine": engine_speed.measure,
    "check": check_speed.measure,
    "dense": dense_speed.measure,
    "large": dense_speed.measure_large,
    "conform": conform_speed.measure,
    "icarus": icarus_speed.measure,
    "make": make_speed.measure,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--only", action="append", choices=GROUPS, help="one group; may repeat")
    parser.add_argument("--repeats", type=options.positive, default=3, help="default: 3")


def run(args: argparse.Namespace) -> int:
    folder = build_root() / "bench"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    # An installed package has its bytecode, so no start of Python here should have to compile.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    figures: list[Figure] = []
    unmeasured = {}
    for group in args.only or GROUPS:
        print(f"measuring {group}", flush=True)
        try:
            figures += GROUPS[group](folder, args.repeats)
        except ToolError as error:
            unmeasured[group] = str(error)
            print(f"not measured: {error}")

    rows = [[f.name, f"{f.value:.3g}", f.target, "holds" if f.holds else "MISSED"] for f in figures]
    print(f"\n{format_table(['figure', 'value', 'target', 'result'], rows)}")
    stored = {
        **{figure.name: figure.value for figure in figures},
        "parts": {figure.name: figure.parts for figure in figures if figure.parts},
        "unmeasured": unmeasured,
        "repeats": args.repeats,
        "machine": f"{platform.machine()}, {os.cpu_count()} cores",
    }
    path = build_root() / "bench.json"
    path.write_text(json.dumps(stored, indent=2) + "\n")
    print(f"\nfigures and their parts: {shown(path)}")
    return 1 if unmeasured else 0
