"""The fields of each JSON output, and their types, from a run of its command."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import redirect_stdout
from importlib import import_module
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from .tables import Table, Tables, losses

CHIP = "stp16cpc26"
# An STH4156 sampled at 1 MHz: one high is far too long, and one low may or may not be too short.
CAPTURE = "Time [s],EN/SET\n0,0\n600e-6,1\n610e-6,0\n610.1e-6,1\n900e-6,0\n910e-6,1\n2e-3,1\n"

_TYPES = {
    dict: "object",
    list: "list",
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
}
NULL = "null"


def read(tree: Path) -> Tables:
    return {name: _fields(_output(name, tree)) for name in OUTPUTS}


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    today = {name: _fields(_output(name, tree)) for name in released}
    return losses(released, today, lambda was, now: was in (now, NULL))


def _output(name: str, tree: Path) -> object:
    cache = str(import_module("ledbench.paths").cache_root())
    with (
        TemporaryDirectory() as build,
        patch.dict(os.environ, LEDBENCH_BUILD=build, LEDBENCH_CACHE=cache),
    ):
        return json.loads(OUTPUTS[name](tree, Path(build)))


def _fields(value: object, path: str = "") -> Table:
    """Of a list's entries, the first in which a field is not null gives its type."""
    table = {path: _TYPES.get(type(value), NULL)} if path else {}
    inner: list[tuple[str, object]] = []
    if isinstance(value, dict):
        inner = [(f"{path}.{name}".lstrip("."), each) for name, each in value.items()]
    elif isinstance(value, list):
        inner = [(f"{path}[]", each) for each in value]
    for place, each in inner:
        table |= {k: v for k, v in _fields(each, place).items() if table.get(k, NULL) == NULL}
    return table


def _run(*words: object) -> str:
    with redirect_stdout(StringIO()) as printed:
        import_module("ledbench.cli").dispatch([str(word) for word in words])
    return printed.getvalue()


def _check(tree: Path, build: Path) -> str:
    (capture := build / "capture.csv").write_text(CAPTURE)
    return _run("check", "sth4156", capture, "--json", "--engine=rtl", "--sample-rate=1MHz")


def _mutate(tree: Path, build: Path) -> str:
    _run("mutate", CHIP, "--mutants=2", "--jobs=1")
    return (build / "mutation" / f"{CHIP}.json").read_text()


def _signoff(tree: Path, build: Path) -> str:
    _run("signoff", CHIP, "--only=mutation", "--mutants=2", "--jobs=1")
    return (build / "signoff.json").read_text()


def _bench(tree: Path, build: Path) -> str:
    """Measuring takes many minutes, so each figure that the sources name is given a value."""
    code = "".join(file.read_text() for file in sorted(tree.glob("sim/ledbench/benchmarks/*.py")))
    figure = import_module("ledbench.benchmarks.figure").Figure
    figures = [figure(name, 1, 1) for name in re.findall(r'Figure\(\s*"(\w+)"', code)]
    with patch.dict("ledbench.commands.bench.GROUPS", {"all": lambda *_: figures}, clear=True):
        _run("bench")
    return (build / "bench.json").read_text()


OUTPUTS = {
    "check --json": _check,
    "bench.json": _bench,
    "mutation/CHIP.json": _mutate,
    "signoff.json": _signoff,
}
