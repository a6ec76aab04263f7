"""Builds a design with Verilator and the C++ compiler."""

import os
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from ledbench import verilated
from ledbench.cache import cached
from ledbench.design import Design
from ledbench.paths import NATIVE
from ledbench.process import find_tool, in_parallel, run_tool
from ledbench.verilator_choice import find_verilator

_CXX_FLAGS = ("-std=c++17", "-w", "-pthread", "-DVL_TIME_CONTEXT")
# Delays in a design become coroutines.
_COROUTINES = "-std=c++20"


class _Runtime(NamedTuple):
    """Files of Verilator's runtime that are compiled as one, so its headers are parsed once."""

    files: tuple[str, ...]
    flags: tuple[str, ...] = ("-O1",)


_BASE_RUNTIME = _Runtime(("verilated", "verilated_threads"))
# The parts that a flag calls for. -O1 takes twice as long over the VPI, where Python sets the pace.
_RUNTIME = {
    "--vpi": _Runtime(("verilated_vpi", "verilated_dpi"), ("-Og",)),
    "--trace-vcd": _Runtime(("verilated_vcd_c",)),
    "--coverage-line": _Runtime(("verilated_cov",)),
    "--timing": _Runtime(("verilated_timing",), ("-O1", _COROUTINES)),
}
_DEFINES = {"--trace-vcd": "-DVM_TRACE=1", "--coverage-line": "-DVM_COVERAGE=1"}


def compiler() -> str:
    return find_tool(os.environ.get("CXX") or "c++", "install a C++ compiler, such as g++")


def verilate(design: Design, flags: Sequence[str], cwd: Path | None = None) -> str:
    return run_tool(*invocation(design, flags, cwd)).stdout


def invocation(
    design: Design, flags: Sequence[str], cwd: Path | None
) -> tuple[list[str | Path], Path | None, dict[str, str]]:
    found = find_verilator()
    # Assertions are on by default only from 5.038.
    command: list[str | Path] = [found.program, "--assert", "--timescale", "1ps/1ps", *flags]
    command += [*design.flags, "--top-module", design.top]
    command += [f"-G{name}={value}" for name, value in design.parameters.items()]
    return [*command, *design.sources], cwd, {"VERILATOR_ROOT": str(found.root)}


def build(design: Design, main: Path, flags: Sequence[str] = (), link: Sequence[str] = ()) -> Path:
    """The program that `main` makes of the design. It can include `core.h`."""

    def compile_into(folder: Path) -> None:
        options = ["--cc", "-O3", "--prefix", "Vtop", "--Mdir", "obj", "--x-initial", "fast"]
        if "--vpi" in flags:
            options.append(_expose_ports(design, folder))
        verilate(design, [*options, *flags], folder)
        (folder / "ports.h").write_text(verilated.ports_header(folder / "obj"))
        # One translation unit parses Verilator's headers once and lets the hot loop inline.
        parts = [*sorted((folder / "obj").glob("*.cpp")), main]
        (folder / "all.cpp").write_text(
            "".join(f'#include "{part}"\n' for part in ["verilated.h", "wide_toggle.h", *parts])
        )
        runtime = [_BASE_RUNTIME]
        runtime += [part for flag, part in _RUNTIME.items() if flag in (*flags, *design.flags)]
        # On a first build these take longer than the design, and need nothing of each other.
        shared: list[Callable[[], object]] = [
            _precompiled_header,
            *(partial(_runtime_object, part) for part in runtime),
        ]
        list(in_parallel(lambda make: make(), shared, len(shared)))
        defines = [_DEFINES[flag] for flag in flags if flag in _DEFINES]
        defines += [_COROUTINES] * ("--timing" in design.flags)
        command = [*_compile_command(_precompiled_header()), "-O2", "-Iobj", "-I.", f"-I{NATIVE}"]
        command += [*defines, "all.cpp", *map(_runtime_object, runtime), *link, "-o", "sim"]
        run_tool(command, folder)

    inputs: list[str | Path] = [
        *_toolchain(),
        Path(__file__),
        Path(verilated.__file__),
        main,
        *sorted(NATIVE.glob("*.h")),
        *flags,
        *link,
    ]
    return cached(design.top, [*inputs, *design.fingerprint()], compile_into) / "sim"


@cache
def _toolchain() -> tuple[str, ...]:
    return (repr(find_verilator()), run_tool([compiler(), "--version"]).stdout, *_CXX_FLAGS)


def _compile_command(*first_includes: Path) -> list[str]:
    runtime = find_verilator().root / "include"
    includes = [*first_includes, runtime, runtime / "vltstd"]
    return [compiler(), *_CXX_FLAGS, *(f"-I{include}" for include in includes)]


def _runtime_object(part: _Runtime) -> str:
    """Verilator's runtime is most of a cold build, so every design shares one copy."""

    def compile_into(folder: Path) -> None:
        (folder / "part.cpp").write_text("".join(f'#include "{f}.cpp"\n' for f in part.files))
        run_tool([*_compile_command(), *part.flags, "-c", "part.cpp"], folder)

    inputs = [*_toolchain(), *part.files, *part.flags]
    return str(cached(part.files[0], inputs, compile_into) / "part.o")


def _precompiled_header() -> Path:
    """A folder to search first: GCC takes `verilated.h.gch` there in place of the header."""
    header = find_verilator().root / "include" / "verilated.h"

    def precompile(folder: Path) -> None:
        run_tool(
            [*_compile_command(), "-O2", "-x", "c++-header", header, "-o", "verilated.h.gch"],
            folder,
        )
        (folder / "verilated.h").write_text("#include_next <verilated.h>\n")

    return cached("verilated_pch", _toolchain(), precompile)


def _expose_ports(design: Design, folder: Path) -> str:
    """Only the ports: every signal that cocotb can see is one that Verilator cannot optimise."""
    rules = (("rw", "*_i"), ("rw", "*_ni"), ("rd", "*_o"), ("rd", "*_no"))
    lines = [f'public_flat_{how} -module "{design.top}" -var "{ports}"' for how, ports in rules]
    (folder / "ports.vlt").write_text("\n".join(["`verilator_config", *lines, ""]))
    return "ports.vlt"
