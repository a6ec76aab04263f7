"""Virtual chips and host drivers in a simulator, and the example bench that users copy."""

import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

from ledbench.design import Design, core_design
from ledbench.process import run_tool
from ledbench.simulators import Simulator
from ledmodels import Clock, chip_names, find_chip

HERE = Path(__file__).parent
EXAMPLE = HERE.parents[1] / "examples" / "virtual_chip"
CAUGHT = "only a pause of 500 us is sure to"


@pytest.fixture
def simulate(tmp_path, monkeypatch):
    """Runs a cocotb module, and returns the names of its failed tests and the log."""

    def run(simulator, design, clock, module):
        monkeypatch.syspath_prepend(module.parent)
        environment = simulator.environment(design, module.stem)
        log = run_tool(simulator.command(design, clock), tmp_path, environment, timeout=300).stdout
        assert (tmp_path / "results.xml").exists(), log
        cases = list(ElementTree.parse(tmp_path / "results.xml").iter("testcase"))
        assert cases, log
        bad = [case for case in cases if {"failure", "error"} & {item.tag for item in case}]
        return [case.attrib["name"] for case in bad], log

    return run


@pytest.mark.parametrize("name", ["verilator", pytest.param("icarus", marks=pytest.mark.icarus)])
def test_virtual_chips_and_host_drivers(simulate, name):
    design = Design("bare_pins", (HERE / "bare_pins.sv",))
    failed, log = simulate(Simulator(name), design, Clock(1000), HERE / "cocotbext_cases.py")
    assert not failed, log


@pytest.mark.parametrize("name", chip_names())
def test_they_bind_to_a_core_by_themselves(simulate, name):
    clock = Clock(48_000_000)
    design = core_design(find_chip(name)(), clock)
    failed, log = simulate(Simulator(), design, clock, HERE / "cocotbext_core_case.py")
    assert not failed, log


@pytest.mark.parametrize(("pause_us", "passes"), [(300, False), (550, True)])
def test_the_example_on_verilator(simulate, pause_us, passes):
    """Through the build cache, as run.py would compile Verilator's runtime anew."""
    design = Design("backlight", (EXAMPLE / "backlight.sv",), {"PAUSE_US": pause_us})
    failed, log = simulate(Simulator(), design, Clock(0), EXAMPLE / "backlight_bench.py")
    assert (not failed, CAUGHT not in log) == (passes, passes), log


@pytest.mark.icarus
@pytest.mark.parametrize(("options", "status"), [([], 1), (["--pause-us=550"], 0)])
def test_the_example_on_icarus_as_a_user_runs_it(tmp_path, options, status):
    command = [sys.executable, EXAMPLE / "run.py", "--sim=icarus", *options]
    # Under pytest, cocotb's runner would behave otherwise than it does for a user.
    clean = ["env", "-u", "PYTEST_CURRENT_TEST"]
    done = subprocess.run([*clean, *command], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, CAUGHT in done.stdout) == (status, bool(status)), done.stdout
    assert "deprecat" not in (done.stdout + done.stderr).lower()
