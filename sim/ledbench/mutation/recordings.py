"""What the regression's tests drove and saw on the true core."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import cocotbext.led
import ledmodels
import ledtb
from ledbench.cache import cached
from ledbench.errors import ToolError
from ledbench.runner import design_of, run_job
from ledbench.simulators import Simulator
from ledmodels import chip_names
from ledtb.job import Job
from ledtb.recording import read_trace


@dataclass(frozen=True)
class Recording:
    name: str
    path: Path
    digest: str
    duration: int
    """Picoseconds."""


def record(job: Job) -> list[Recording]:
    """Runs the job unless its recordings are cached. Every test must pass."""

    def run(folder: Path) -> None:
        for result in run_job(job, Simulator(), folder / "run"):
            if not result.passed:
                raise ToolError(f"mutation needs a bench that passes\n{result.describe_failure()}")
        for test in job.tests:
            _convert(folder / "run" / f"{test}.trace", folder / test)

    inputs = [job.dumps(), Path(__file__), *design_of(job).fingerprint(), *_bench_code(job.chip)]
    folder = cached(f"{job.chip}-recordings", inputs, run)
    return [_load(f"{test} ({job.config}, seed {job.seed})", folder / test) for test in job.tests]


def _bench_code(chip: str) -> list[Path]:
    others = set(chip_names()) - {chip}
    roots = [Path(package.__path__[0]) for package in (ledmodels, cocotbext.led, ledtb)]
    return [
        path
        for root in roots
        for path in sorted(root.rglob("*.py"))
        if path.relative_to(root).parts[0] not in others
    ]


def _convert(trace: Path, path: Path) -> None:
    """To the form that `mutant_replay.cpp` reads."""
    changes, end = read_trace(trace)
    with path.open("w") as file:
        file.writelines(
            f"{t} {port} {value % 2**64 if value < 0 else value:x}\n"
            for t, port, value in changes
            if t <= end
        )
        file.write(f"{end} .\n")
    trace.unlink()


def _load(name: str, path: Path) -> Recording:
    content = path.read_bytes()
    end = content.rsplit(maxsplit=2)[-2]
    return Recording(name, path, hashlib.sha256(content).hexdigest()[:16], int(end))
