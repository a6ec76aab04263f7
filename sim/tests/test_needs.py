"""`ledbench --version`, and what a command says of a package that is too old or missing."""

import subprocess
import sys
import tomllib
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import pytest

from ledbench.cli import COMMANDS, LOAD_THE_BENCHES
from ledmodels import InputError
from ledtb import needs
from ledtb.registers import RegisterBlock

ROOT = Path(__file__).parents[2]
BENCH_MODULES = ("cocotb", "cocotb_tools", "cocotb_bus", "pyuvm", "pywellen")
TOO_OLD = (
    "the benches need pyuvm 5 or later, and 4.0.1 is installed; "
    "run pip install 'pyuvm>=5', or give ledbench an environment of its own"
)


@pytest.fixture
def pretend(monkeypatch):
    """That these versions are installed; None for none."""

    def install(**versions):
        def found(package):
            if versions.get(package, "") is None:
                raise PackageNotFoundError(package)
            return versions.get(package) or version(package)

        monkeypatch.setattr(needs, "version", found)
        needs.require.cache_clear()

    yield install
    needs.require.cache_clear()


def test_the_version_is_the_projects(cli):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert cli("--version") == (0, f"ledbench {project['version']}\n")
    assert "ledbench --version" in cli("--help")[1]


@pytest.mark.parametrize(
    "command", ["run", "regress", "mutate", "signoff", "bench", "fpga --gates"]
)
def test_an_old_pyuvm_is_named_before_any_work(cli, pretend, own_build, command):
    pretend(pyuvm="4.0.1")
    assert cli(*command.split()) == (2, f"ledbench: {TOO_OLD}\n")
    assert not own_build.exists()


def test_a_register_model_of_your_own_says_so_too(pretend):
    pretend(pyuvm="4.0.1")
    with pytest.raises(InputError, match=TOO_OLD):
        RegisterBlock()


def test_doctor_says_so_too(cli, pretend):
    pretend(pyuvm="4.0.1")
    status, printed = cli("doctor")
    assert status == 1 and "pip install 'pyuvm>=5'" in printed, printed


@pytest.mark.parametrize("command", LOAD_THE_BENCHES)
def test_a_cocotb_that_is_missing_or_too_old_is_named(cli, pretend, command):
    pretend(cocotb=None)
    missing = "cocotb, which is not installed; install ledbench with its 'benches' extra"
    assert cli(command) == (2, f"ledbench: the benches need {missing}\n")
    pretend(cocotb="1.9.2")
    status, printed = cli(command)
    assert status == 2 and "need cocotb 2 or later, and 1.9.2 is installed" in printed


def test_every_other_command_loads_without_the_benches_packages():
    others = [f"ledbench.commands.{name}" for name in COMMANDS if name not in LOAD_THE_BENCHES]
    code = f"import sys; sys.modules |= dict.fromkeys({BENCH_MODULES}); import {', '.join(others)}"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_front_of_the_command_loads_no_metadata():
    code = "import sys, ledbench.cli; sys.exit('importlib.metadata' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
