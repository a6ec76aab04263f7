"""`make test` and the slow tier are the whole suite between them, and sign-off runs the latter."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from ledbench.commands import signoff
from ledbench.paths import hdl_root
from ledbench.signoff import slow_tier

ROOT = hdl_root()
# A test with each set of marks. Each leaves its name in `ran`.
SUITE = """
import os
import pytest
from pytest import mark, param

@mark.parametrize("name", [
    "plain",
    param("icarus", marks=mark.icarus),
    param("quick_job", marks=[mark.icarus, mark.regression]),
    param("slow_job", marks=[mark.icarus, mark.regression, mark.slow]),
    param("shared", marks=mark.slow),
    param("sth4156", marks=mark.slow),
    param("ap3156", marks=[mark.icarus, mark.slow]),
])
def test_it(name):
    with open("ran", "a") as ran:
        print(name, file=ran)
    if name == os.environ.get("SKIPS"):
        pytest.skip()
    assert name != os.environ.get("FAILS"), "<planted>"
"""
QUICK = ["icarus", "plain", "quick_job"]
SLOW = ["ap3156", "shared", "slow_job", "sth4156"]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """Our pytest settings, with SUITE for tests."""
    folder = tmp_path / "checkout"
    (folder / "sim" / "tests").mkdir(parents=True)
    (folder / "sim" / "tests" / "test_marks.py").write_text(SUITE)
    (folder / "pyproject.toml").write_text((ROOT / "pyproject.toml").read_text())
    (folder / "conftest.py").touch()
    monkeypatch.setattr(slow_tier, "hdl_root", lambda: folder)
    return folder


def ran_in(checkout):
    return sorted((checkout / "ran").read_text().split())


def recipe(target):
    command = ["make", "--silent", "--dry-run", "--assume-old=.venv/tools.stamp", target, "JOBS=0"]
    return shlex.split(subprocess.check_output(command, cwd=ROOT, text=True))


@pytest.mark.parametrize(("target", "tier"), [("test", QUICK), ("test-slow", SLOW)])
def test_each_test_is_in_one_tier_and_ci_runs_both(checkout, target, tier):
    subprocess.run([sys.executable, "-m", "pytest", *recipe(target)[1:]], cwd=checkout, check=True)
    assert ran_in(checkout) == tier
    assert f"make {target}" in (ROOT / ".ci" / "run").read_text().splitlines()


def test_no_test_file_is_outside_the_folders_that_pytest_searches(pytestconfig):
    searched = [ROOT / folder for folder in pytestconfig.getini("testpaths")]
    files = [file for top in ("models", "tb", "sim") for file in (ROOT / top).rglob("test_*.py")]
    assert Path(__file__).resolve() in files
    assert not [file for file in files if not any(map(file.is_relative_to, searched))]


def test_a_whole_sign_off_runs_the_slow_tier_but_no_icarus_job_twice(cli, checkout, monkeypatch):
    simulators = []
    monkeypatch.setattr(signoff, "STAGES", ("icarus", "slow"))
    monkeypatch.setattr(signoff, "_regress", lambda plan, *_: simulators.append(plan.simulator))
    status, printed = cli("signoff", "--jobs=1")
    assert (status, "less than a full" in printed) == (0, False), printed
    assert (simulators, ran_in(checkout)) == (["icarus"], ["ap3156", "shared", "sth4156"])


@pytest.mark.parametrize(("fails", "sth4156", "ap3156"), [("sth4156", 1, 0), ("shared", 1, 1)])
def test_a_slow_test_fails_the_sign_off_of_its_chips(
    cli, checkout, own_build, monkeypatch, fails, sth4156, ap3156
):
    monkeypatch.setenv("FAILS", fails)
    status, printed = cli("signoff", "--only=slow", "--jobs=1")
    assert (status, ran_in(checkout)) == (1, SLOW)
    assert f"sth4156: sim.tests.test_marks.test_it[{fails}] failed: " in printed
    figures = json.loads((own_build / "signoff.json").read_text())
    assert figures["sth4156"]["slow_tests"] == 3
    assert figures["sth4156"]["slow_tests_failed"] == sth4156
    assert figures["ap3156"]["slow_tests_failed"] == ap3156
    page = (own_build / "report" / "index.html").read_text()
    assert "&lt;planted&gt;" in page and '<td class="n bad">2 / 3</td>' in page


def test_one_chips_sign_off_leaves_out_the_others_and_tells_of_a_skip(cli, checkout, monkeypatch):
    monkeypatch.setenv("SKIPS", "shared")
    status, printed = cli("signoff", "sth4156", "--only=slow", "--jobs=1")
    assert (status, ran_in(checkout)) == (0, ["shared", "slow_job", "sth4156"])
    assert "1 of 3 slow tests skipped" in printed


def test_a_misspelt_mark_stops_the_sign_off(cli, checkout, own_build):
    (checkout / "sim" / "tests" / "test_marks.py").write_text(SUITE.replace("k.slow)", "k.solw)"))
    status, printed = cli("signoff", "--only=slow", "--jobs=1")
    assert (status, "could not run the slow tests" in printed) == (2, True)
    assert not (own_build / "signoff.json").exists()


def test_with_no_checkout_sign_off_says_that_it_lacks_the_slow_tier(cli, checkout, monkeypatch):
    (checkout / "conftest.py").unlink()
    status, printed = cli("signoff", "--only=slow")
    assert (status, "need a checkout" in printed) == (2, True)
    monkeypatch.setattr(signoff, "STAGES", ("icarus", "slow"))
    monkeypatch.setattr(signoff, "_regress", lambda *_: None)
    status, printed = cli("signoff")
    assert (status, "less than a full sign-off: slow was not run" in printed) == (0, True)
