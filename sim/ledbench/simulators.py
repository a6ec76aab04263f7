"""The command that runs a design under cocotb, for each simulator."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

import find_libpython
from cocotb_tools import config as cocotb_config

from ledbench import verilator
from ledbench.cache import cached
from ledbench.design import Design
from ledbench.errors import ToolError
from ledbench.paths import NATIVE
from ledbench.process import find_tool, run_tool
from ledbench.verilator_choice import find_verilator
from ledmodels import Clock, InputError
from ledmodels.errors import unknown

WAVES_FILES = {"verilator": "waves.vcd", "icarus": "waves.fst"}
GET_ICARUS = "install Icarus Verilog 11 or later (Debian, Ubuntu: apt-get install iverilog)"


@dataclass(frozen=True)
class Simulator:
    name: str = "verilator"
    waves: bool = False
    coverage: bool = False
    """Line, branch and toggle counts in `coverage.dat`; Verilator only."""
    debug: bool = False
    """Python sees every edge of the clock and every signal, and so does the waveform. Icarus is
    always so."""

    def __post_init__(self) -> None:
        if self.name not in WAVES_FILES:
            raise unknown("simulator", self.name, WAVES_FILES)
        if self.coverage and self.name != "verilator":
            raise InputError("code coverage needs Verilator")

    def require(self) -> None:
        """Fails at once if the tool is missing, rather than once for each build."""
        if self.name == "icarus":
            find_tool("iverilog", GET_ICARUS)
        else:
            find_verilator()
            verilator.compiler()

    def command(self, design: Design, clock: Clock) -> list[str]:
        """Builds the design first, unless that very build is cached."""
        return (self._icarus if self.name == "icarus" else self._verilator)(design, clock)

    def environment(self, design: Design, test_module: str) -> dict[str, str]:
        libpython = os.environ.get("LIBPYTHON_LOC") or find_libpython.find_libpython()
        if libpython is None:
            raise ToolError("cocotb needs Python's shared library (Debian: libpython3-dev)")
        if hasattr(cocotb_config, "pygpi_entry_point"):
            python = {"GPI_USERS": f"{libpython};{cocotb_config.pygpi_entry_point()}"}
        else:
            # cocotb 2.0. Without the second, it warns of the empty COVERAGE below.
            coverage = os.environ.get("COCOTB_USER_COVERAGE", "")
            python = {"LIBPYTHON_LOC": libpython, "COCOTB_USER_COVERAGE": coverage}
        return python | {
            "PYGPI_PYTHON_BIN": sys.executable,
            "PYTHONPATH": os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path),
            "TOPLEVEL_LANG": "verilog",
            "COCOTB_TOPLEVEL": design.top,
            "COCOTB_TEST_MODULES": test_module,
            "COCOTB_TEST_FILTER": "",
            # cocotb takes this common name as a request to measure Python's coverage.
            "COVERAGE": "",
            "COCOTB_RESULTS_FILE": "results.xml",
            # Rewriting would load pytest, which takes longer than most tests do.
            "COCOTB_REWRITE_ASSERTION_FILES": "",
            "COCOTB_TRUST_INERTIAL_WRITES": str(int(self.name == "verilator")),
        }

    def _verilator(self, design: Design, clock: Clock) -> list[str]:
        flags = ["--vpi"]
        flags += ["--trace-vcd"] if self.waves else []
        flags += ["--public-flat-rw"] if self.debug else []
        if self.coverage:
            # By default a signal of over 256 bits would be left out without a word.
            flags += ["--coverage-line", "--coverage-toggle", "--coverage-max-width", "65536"]
        libs = cocotb_config.libs_dir
        link = ["-Xlinker", f"-rpath={libs}", f"-L{libs}", "-lcocotbvpi_verilator"]
        # Lets Python find the functions of port_link.h in the program.
        link.append("-rdynamic")
        program = verilator.build(design, NATIVE / "cocotb_main.cpp", flags, link)
        return [str(program), f"+clk_hz={clock.hz}", *["+debug"] * self.debug]

    def _icarus(self, design: Design, clock: Clock) -> list[str]:
        iverilog, harness = find_tool("iverilog", GET_ICARUS), NATIVE / "harness_clock.sv"
        command = [iverilog, "-g2012", "-c", "timescale", "-o", "sim.vvp", f"-DTOP={design.top}"]
        command += design.flags
        command += ["-s", design.top, "-s", "harness_clock", f"-Pharness_clock.HZ={clock.hz}"]
        command += [f"-P{design.top}.{name}={value}" for name, value in design.parameters.items()]

        def compile_into(folder: Path) -> None:
            (folder / "timescale").write_text("+timescale+1ps/1ps\n")
            run_tool([*command, *design.sources, harness], folder)

        inputs = [Path(iverilog), *command, harness, *design.fingerprint()]
        program = cached(f"{design.top}-icarus", inputs, compile_into) / "sim.vvp"
        vpi = cocotb_config.lib_name_path("vpi", "icarus")
        vvp = [find_tool("vvp", GET_ICARUS), "-n", "-m", str(vpi)]
        return [*vvp, str(program), *(("-fst", "+waves") if self.waves else ())]
