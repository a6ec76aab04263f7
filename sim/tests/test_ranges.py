"""pyproject.toml gives ranges, constraints.txt pins, and `make test-versions` can fail."""

import runpy

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from ledbench.paths import hdl_root

ROOT = hdl_root()
SCRIPT = runpy.run_path(str(ROOT / "sim" / "try_versions.py"))


def test_each_dependency_has_a_range_and_a_pin_inside_it():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pinned = (Requirement(line) for line in lines if not line.startswith("#"))
    pins = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in pinned}
    for each in SCRIPT["requirements"]():
        assert {bound.operator for bound in each.specifier} in ({">="}, {">=", "<"}), each
        assert pins[canonicalize_name(each.name)] in each.specifier, each


@pytest.mark.parametrize(
    ("line", "installed", "at_the_floor"),
    [
        ("Numpy>=2.0", "2.0.0", True),
        ("numpy>=2.0,<3", "2.0.0.0.post7", True),
        ("numpy>=2.0", "2.0.1", False),
        ("numpy", "2.0.0", False),
    ],
)
def test_a_floor_that_is_not_installed_is_named(line, installed, at_the_floor):
    faults = list(SCRIPT["off_the_floor"]([Requirement(line)], {"numpy": Version(installed)}))
    assert faults == (
        [] if at_the_floor else [f"  {Requirement(line)}, but {installed} is installed"]
    )


def test_the_sample_names_tests_that_exist():
    groups = [*SCRIPT["TESTS"].values(), *SCRIPT["BENCH_TESTS"].values()]
    for name in (name for group in groups for name in group):
        path, _, test = name.partition("::")
        assert f"def {test.partition('[')[0]}" in (ROOT / path).read_text(), name
