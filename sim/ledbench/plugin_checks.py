"""Tries a plug-in before a command starts on it, so that it cannot stop the other chips halfway."""

import sys
from collections.abc import Callable
from contextlib import redirect_stdout

from ledbench import verilator
from ledbench.cache import cached
from ledbench.design import Design, sources_of
from ledbench.errors import ToolError
from ledbench.verilator_choice import find_verilator
from ledmodels import find_chip
from ledmodels.plugins import find_plugin

Need = Callable[[str], object]
"""Loads something of the chip of this name, and raises if it cannot."""


def require(chip: str, *needs: Need) -> None:
    """Raises `PluginError` if a plug-in fails one. Our own chips are not tried."""
    if plugin := find_plugin(chip):
        with plugin.blamed(), redirect_stdout(sys.stderr):
            for need in needs:
                need(chip)


def load_core(chip: str) -> None:
    sources_of(find_chip(chip)().top)


def elaborate(design: Design) -> None:
    """Raises `ToolError` where a build under Verilator would."""
    try:
        inputs = [repr(find_verilator()), *design.fingerprint()]
    except ToolError:
        # No fault of the plug-in's. A command that needs Verilator will say so.
        return
    cached("elaborated", inputs, lambda _: verilator.verilate(design, ["--lint-only"]))
