"""Whether a tool is taken from its PyPI wheel or from the system."""

import os
from importlib.metadata import PackageNotFoundError, version
from typing import Literal, get_args

from ledmodels.errors import unknown

VARIABLE = "LEDBENCH_SYSTEM_TOOLS"
Tool = Literal["verilator", "yosys", "nextpnr", "solver"]


def asked_from_system(tool: Tool) -> bool:
    choices = (*get_args(Tool), "all")
    names = os.environ.get(VARIABLE, "").replace(",", " ").split()
    for name in names:
        if name not in choices:
            raise unknown(f"tool in {VARIABLE}", name, choices)
    return tool in names or "all" in names


def wheel_version(tool: Tool, package: str) -> str | None:
    """None if the system's tool is to be used: the user asks for it, or there is no wheel."""
    if asked_from_system(tool):
        return None
    try:
        return version(package)
    except PackageNotFoundError:
        return None
