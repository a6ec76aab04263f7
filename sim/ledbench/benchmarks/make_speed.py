"""`make` in a fresh copy of the checkout, and again."""

import shutil
from pathlib import Path

from ledbench.benchmarks.figure import Figure, medians, seconds
from ledbench.errors import ToolError
from ledbench.paths import hdl_root
from ledbench.process import run_tool


def measure(folder: Path, repeats: int) -> list[Figure]:
    """Cold is measured once, and includes setting up `.venv`, so it depends on the network too."""
    if not (hdl_root() / "Makefile").exists():
        raise ToolError("timing make needs a checkout; leave it out with --only")
    copy = folder / "checkout"
    shutil.copytree(hdl_root(), copy, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
    inherited = ("MAKEFLAGS", "LEDBENCH_BUILD", "LEDBENCH_CACHE", "LEDBENCH_RTL")

    def make() -> float:
        return seconds(lambda: run_tool(["make"], copy, dict.fromkeys(inherited, "")))

    cold, (warm,) = make(), medians(repeats, make)
    shutil.rmtree(copy)
    return [Figure("make_cold_s", cold, at_most=300), Figure("make_warm_s", warm, at_most=90)]
