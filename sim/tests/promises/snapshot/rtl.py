"""The parameters and ports of each module that the manual names or FuseSoC has a target for."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from . import fusesoc
from .tables import Tables, additions, losses, manual

_FORMAL_HELPERS = ("tb/formal/common/run_length.sv", "tb/formal/common/previous_step.sv")


def read(tree: Path) -> Tables:
    (targets,) = fusesoc.read(tree).values()
    named = {*" ".join(targets.values()).split(), *re.findall(r"`(\w+)", manual(tree))}
    return {title: table for title, table in _modules(tree).items() if title.split()[0] in named}


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    today = _modules(tree)
    yield from losses(released, today)
    for title, name, description in additions(released, today):
        if not description.startswith("output") and "=" not in description:
            yield f"{title}: {name} is new, and has no default"
    # An instance may connect by place, so what is new goes last.
    for title, table in released.items():
        order = list(today.get(title, ()))
        if set(table) <= set(order) and order[: len(table)] != list(table):
            yield f"{title} have moved"


def _modules(tree: Path) -> Tables:
    """Those of rtl/fpga are the insides of a bitstream."""
    files = [file for file in tree.glob("rtl/*/*.sv") if file.parent.name != "fpga"]
    files += [file for name in _FORMAL_HELPERS for file in tree.glob(name)]
    script = Path(__file__).with_name("module_headers.py")
    tables: Tables = json.loads(subprocess.check_output([sys.executable, script, *files]))
    return tables
