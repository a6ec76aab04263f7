import os
import shutil
import sys

import pytest

from ledbench.paths import cache_root

# The tests hold figures for our chips only. Those of plug-ins bring their own.
os.environ["LEDBENCH_NO_PLUGINS"] = "1"

# The tests start Python a thousand times. Where it may leave no bytecode beside the sources, as in
# many containers, each start would compile them again.
if sys.dont_write_bytecode:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(cache_root() / "bytecode")

HAVE_ICARUS = shutil.which("iverilog") is not None
# Not the simulators' own sentence: they import cocotb, and many tests run without it.
GET_ICARUS = "install Icarus Verilog"


def pytest_configure(config):
    if not HAVE_ICARUS and os.environ.get("LEDBENCH_REQUIRE_ICARUS"):
        raise pytest.UsageError(f"iverilog was not found; {GET_ICARUS}")


def pytest_runtest_setup(item):
    if item.get_closest_marker("icarus") and not HAVE_ICARUS:
        pytest.skip(f"the tests on Icarus need iverilog; {GET_ICARUS}")
