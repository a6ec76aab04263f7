"""`include $(shell ledbench makefile)`, as a user runs it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ledbench.verilator_choice import find_verilator

HERE = Path(__file__).parent
EXAMPLE = HERE.parents[1] / "examples" / "virtual_chip"
ICARUS = pytest.param("icarus", marks=pytest.mark.icarus)
UNOPTIMISED = "BUILD_ARGS=OPT_FAST=-O0 OPT_GLOBAL=-O0"
PIP_VERILATOR = f"{find_verilator().program} -cc"
needs_wheel = pytest.mark.skipif(find_verilator().origin != "wheel", reason="of pip's Verilator")


@pytest.fixture
def bench(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "bench", ignore=shutil.ignore_patterns("build"))


def make(folder, *arguments, **variables):
    """In an activated environment, where only a Verilator put in `../bin` can hide the wheel's."""
    stand_in = folder.parent / "bin" / "verilator"
    if not stand_in.exists() and find_verilator().origin == "wheel":
        install_verilator(stand_in.parent, "exit 127")
    path = [stand_in.parent, Path(sys.executable).parent, os.environ["PATH"]]
    environment = {"PATH": os.pathsep.join(map(str, path)), **variables}
    for name in ("LD_LIBRARY_PATH", "LEDBENCH_SYSTEM_TOOLS"):
        if name in os.environ:
            environment.setdefault(name, os.environ[name])
    done = subprocess.run(
        [shutil.which("make"), *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
    )
    return done.returncode, done.stdout + done.stderr


def install_verilator(folder, script):
    folder.mkdir()
    (folder / "verilator").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "verilator").chmod(0o755)
    return f"{folder}/verilator -cc"


def python_warnings(log):
    return re.findall(r"\w+Warning: .*", log)


@pytest.mark.parametrize("sim", ["verilator", ICARUS])
def test_the_mended_example_passes_without_a_warning(bench, sim):
    status, log = make(bench, f"SIM={sim}", "PAUSE_US=550", UNOPTIMISED)
    assert status == 0 and "TESTS=1 PASS=1" in log, log
    assert "deprecat" not in log.lower() and not python_warnings(log), log


@pytest.mark.icarus
def test_a_broken_rule_fails_the_make(bench):
    status, log = make(bench, "SIM=icarus")
    assert status != 0 and "only a pause of 500 us is sure to" in log, log


@pytest.mark.parametrize("sim", [pytest.param("verilator", marks=pytest.mark.slow), ICARUS])
def test_every_way_to_give_a_pin(bench, sim):
    """Verilator builds this as it does a large design, in parts, and one with delays."""
    (bench / "Makefile").write_text(f"""
VERILOG_SOURCES = {HERE / "gpio_pins.sv"}
COCOTB_TOPLEVEL = gpio_pins
COCOTB_TEST_MODULES = pin_cases
ifeq ($(SIM),verilator)
  COMPILE_ARGS += -Wno-ASCRANGE --timing
endif
include $(shell ledbench makefile)
""")
    variables = {"PYTHONPATH": str(HERE), "PYTHONWARNINGS": "always"}
    if find_verilator().origin == "wheel":
        variables["VERILATOR_ROOT"] = "/usr"
    status, log = make(bench, f"SIM={sim}", f"{UNOPTIMISED} VM_PARALLEL_BUILDS=1", **variables)
    assert status == 0 and re.search(r"PASS=[1-9]\d* FAIL=0", log), log
    assert python_warnings(log) == ["DeprecationWarning: the bench's own warning"], log
    assert "clk = !gpio_pins.busy, sdi = gpio_pins.uo_out[1]" in log


@needs_wheel
@pytest.mark.parametrize(
    ("version", "kept"),
    [
        ("Verilator 5.036 2025-04-27", True),
        ("Verilator 5.006 2023-01-22", False),
        (" rev v", False),
    ],
)
def test_a_verilator_on_the_path_is_kept_if_cocotb_accepts_it(bench, version, kept):
    theirs = install_verilator(bench.parent / "bin", f"echo '{version}'")
    _, log = make(bench, "--dry-run")
    assert (theirs in log, PIP_VERILATOR in log) == (kept, not kept), log
    assert ("CFG_CXXFLAGS" in log) != kept, log


@needs_wheel
def test_a_chosen_verilator_is_never_replaced(bench):
    folder = bench.parent / "old"
    install_verilator(folder, "echo Verilator 5.006")
    assert "but using 5.006" in make(bench, "--dry-run", f"VERILATOR_BIN_DIR={folder}")[1]
    # The second is how cocotb 2.0 says it.
    log = make(bench, "--dry-run", f"VERILATOR_BIN_DIR={folder}/none")[1]
    assert "Unable to locate" in log or "but using .  Stop" in log, log
    assert (
        PIP_VERILATOR
        in make(bench, "--dry-run", f"VERILATOR_BIN_DIR={find_verilator().root}/bin")[1]
    )


@pytest.mark.parametrize(
    ("version", "said"), [("5.036", "/tree/bin/verilator -cc"), ("5.020", "5.020 (/")]
)
def test_the_wheel_stays_out_when_the_system_is_asked_for(bench, version, said):
    tree = bench.parent / "tree"
    (tree / "include").mkdir(parents=True)
    (tree / "include" / "verilated_config.h").write_text(f'#define VERILATOR_VERSION "{version}"')
    install_verilator(tree / "bin", f"echo {tree}")
    install_verilator(bench.parent / "bin", "exit 1")
    _, log = make(bench, "--dry-run", "LEDBENCH_SYSTEM_TOOLS=verilator", VERILATOR_ROOT=str(tree))
    assert said in log and "verilator_bin" not in log and "CFG_CXXFLAGS" not in log, log


def test_an_environment_that_is_not_activated_is_named(bench):
    (bench / "Makefile").write_text(f"include $(shell {sys.executable} -m ledbench makefile)")
    status, log = make(bench, PATH=str(bench))
    assert status != 0 and "activate the environment" in log, log
