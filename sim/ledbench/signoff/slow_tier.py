"""Runs the tests that `make test` leaves out. A checkout has them; a wheel does not."""

import os
import sys
import xml.etree.ElementTree as ElementTree
from collections.abc import Collection
from dataclasses import dataclass
from importlib.util import find_spec

from ledbench.errors import ToolError
from ledbench.paths import build_root, cache_root, hdl_root, rtl_root
from ledbench.process import spawn
from ledmodels.registry import own_chip_names

# pytest's exit status when all passed, and when some failed.
_RAN_TO_THE_END = (0, 1)


@dataclass(frozen=True)
class SlowTest:
    name: str
    failure: str | None
    skipped: bool

    def counts_for(self, chip: str) -> bool:
        """A test that names no chip counts for each."""
        return chip in self.name or not any(other in self.name for other in own_chip_names())


def is_installed() -> bool:
    return (hdl_root() / "conftest.py").is_file() and all(map(find_spec, ("xdist", "hypothesis")))


def run(chips: Collection[str], jobs: int, with_regression: bool) -> list[SlowTest]:
    """Those that count for these chips. pytest shows its own progress and failures."""
    junit = build_root() / "slow_tests.xml"
    junit.unlink(missing_ok=True)
    command = [sys.executable, "-m", "pytest", "-q", f"--junitxml={junit}"]
    command += ["-m", "slow" if with_regression else "slow and not regression"]
    if others := [chip for chip in own_chip_names() if chip not in chips]:
        command += ["-k", f"{' or '.join(chips)} or not ({' or '.join(others)})"]
    command += [f"--numprocesses={jobs if jobs > 1 else 0}", "--dist=worksteal"]
    # Either may have been given relative to another folder than the checkout.
    paths = {"LEDBENCH_CACHE": str(cache_root()), "LEDBENCH_RTL": str(rtl_root())}
    with spawn(command, cwd=hdl_root(), env=os.environ | paths) as pytest:
        status = pytest.wait()
    if status not in _RAN_TO_THE_END or not junit.exists():
        raise ToolError("pytest could not run the slow tests; see above")
    tests = [_read(case) for case in ElementTree.parse(junit).iter("testcase")]
    if status and not any(test.failure for test in tests):
        raise ToolError("pytest failed, but no slow test did; see above")
    return tests


def _read(case: ElementTree.Element) -> SlowTest:
    troubles = [item for item in case if item.tag in ("failure", "error")]
    return SlowTest(
        f"{case.attrib['classname']}.{case.attrib['name']}",
        "\n".join(item.get("message") or item.tag for item in troubles) or None,
        skipped=not troubles and case.find("skipped") is not None,
    )
