"""Compiles the native programs of mutation."""

from functools import cache
from pathlib import Path

from ledbench.cache import cached
from ledbench.paths import NATIVE
from ledbench.process import run_tool
from ledbench.verilator import compiler


def program(name: str) -> Path:
    command: list[str | Path] = [
        compiler(),
        "-std=c++17",
        "-O2",
        NATIVE / f"{name}.cpp",
        "-o",
        name,
    ]
    inputs = [*command, _compiler_version()]
    return cached(name, inputs, lambda folder: run_tool(command, folder)) / name


@cache
def _compiler_version() -> str:
    return run_tool([compiler(), "--version"]).stdout
