"""A measured figure, and the stopwatch behind it."""

import resource
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from ledbench.errors import ToolError
from ledbench.process import run_tool

LEDBENCH = (sys.executable, "-m", "ledbench")

# A child starts with its parent's peak memory as its own, so a small parent stands in between.
_PEAK_MEMORY = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, status)
"""


@dataclass
class Figure:
    name: str
    value: float
    at_least: float | None = None
    at_most: float | None = None
    parts: dict[str, float] = field(default_factory=dict)
    """What it was worked out from."""

    @property
    def target(self) -> str:
        return f">= {self.at_least:g}" if self.at_least else f"<= {self.at_most:g}"

    @property
    def holds(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or float("inf"))


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def cpu_seconds(work: Callable[[], object]) -> float:
    """Of the child processes that `work` runs to their end: their user and system time."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    work()
    return spent() - before


def medians(repeats: int, *measurements: Callable[[], float]) -> list[float]:
    """Taken in turn, so that a change in the machine's load falls on all of them."""
    rounds = [[measure() for measure in measurements] for _ in range(repeats)]
    return [median(column) for column in zip(*rounds, strict=True)]


def peak_megabytes(command: Sequence[str | Path], due_status: int = 0) -> float:
    """Of the command or its largest child. It has to exit with `due_status`."""
    *complaint, last = run_tool([sys.executable, "-c", _PEAK_MEMORY, *command]).stdout.splitlines()
    peak, status = map(int, last.split())
    if status != due_status:
        raise ToolError(f"a measured command exited with {status}: {' '.join(complaint)}")
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6
