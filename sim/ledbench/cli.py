"""The `ledbench` command. Only the chosen sub-command is imported, so that each starts quickly."""

import argparse
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from ledbench.errors import ToolError
from ledbench.tuning import start_quickly
from ledmodels.errors import InputError, unknown
from ledmodels.plugins import PluginWarning, reported

COMMANDS = {
    "run": "run the benches: every chip's, one chip's, or one test",
    "conform": "hold your own design of a chip to its datasheet",
    "check": "say what a chip made of a captured waveform",
    "circuit": "work out a board's currents, efficiency and temperature",
    "rtl": "print a core's source paths in compile order",
    "makefile": "print the makefile to include in your own cocotb bench",
    "regress": "run the seeded regression through pytest",
    "soak": "run long random traffic on the compiled engine",
    "lint": "lint and synthesize the RTL",
    "formal": "prove the cores' promises",
    "mutate": "plant bugs in the cores and count those that the benches catch",
    "signoff": "test plan, coverage, proofs, mutants and regression, in one report",
    "fpga": "build or flash a bitstream",
    "board": "talk to the bring-up design, on a board or simulated",
    "bench": "measure speed and memory",
    "doctor": "list the tools found",
}
RUN_THE_BENCHES = ("run", "regress", "mutate", "signoff", "bench")
LOAD_THE_BENCHES = (*RUN_THE_BENCHES, "conform", "soak", "lint", "fpga")
UNUSABLE = 2
INTERRUPTED = 130


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def usage() -> str:
    rows = "".join(f"  {name:<9}{summary}\n" for name, summary in COMMANDS.items())
    return f"usage: ledbench COMMAND [--help] ...\n       ledbench --version\n\n{rows}"


def dispatch(argv: Sequence[str]) -> int:
    if not argv or argv[0] in ("-h", "--help"):
        print(usage(), end="")
        return 0 if argv else UNUSABLE
    name = argv[0]
    if name == "--version":
        # Loaded at the top, this would make `check` start a quarter slower.
        from importlib.metadata import version

        print(f"ledbench {version('ledbench')}")
        return 0
    if name not in COMMANDS:
        raise unknown("command", name, COMMANDS)
    if name in LOAD_THE_BENCHES:
        from ledtb import needs

        needs.require_to_load()
    command = import_module(f"ledbench.commands.{name}")
    parser = Parser(prog=f"ledbench {name}", description=COMMANDS[name])
    command.add_arguments(parser)
    parse = getattr(command, "parse", Parser.parse_args)
    args = parse(parser, argv[1:])
    if name in RUN_THE_BENCHES:
        needs.require_to_run()
    return int(command.run(args))


def main(argv: Sequence[str] | None = None) -> int:
    # A termination then unwinds like Ctrl-C, which stops child processes and drops partial builds.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # A broken plug-in is told of last, where it is seen, and not at all if it is the error itself.
    warnings.filterwarnings("ignore", category=PluginWarning)
    # A design or a user's test may say what the terminal's encoding cannot.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")
    start_quickly()
    failure = ""
    try:
        status = dispatch(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # The reader (`head`, say) has gone; keep Python from complaining as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except (InputError, ToolError) as error:
        failure = str(error)
        print(f"ledbench: {error}", file=sys.stderr)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        print(f"ledbench: {where}{error.strerror or error}", file=sys.stderr)
    except KeyboardInterrupt:
        print("ledbench: interrupted", file=sys.stderr)
        return INTERRUPTED
    finally:
        for problem in reported():
            if problem != failure:
                print(f"ledbench: left out {problem}", file=sys.stderr)
    return UNUSABLE
