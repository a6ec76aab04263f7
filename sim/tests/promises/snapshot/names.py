"""What flags and arguments take by name: pins, settings, rules, configs and boards."""

import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from .tables import Tables, losses

_SETTING = re.compile(r"(-?\d+), from (-?\d+) to (-?\d+)")


def read(tree: Path) -> Tables:
    models, benches = import_module("ledmodels"), import_module("ledtb.bench")
    boards = import_module("ledbench.fpga.boards").TARGETS
    tables = {"boards": {board.name: "" for board in boards}}
    for name in models.chip_names():
        chip = models.find_chip(name)()
        tables[f"{name} pins"] = dict(chip.pins)
        tables[f"{name} settings"] = {
            setting: f"{each.default}, from {each.low} to {each.high}"
            for setting, each in chip.parameters.items()
        }
        tables[f"{name} limits"] = {limit.rule: limit.kind for limit in chip.model().rules.limits}
        tables[f"{name} configs"] = dict.fromkeys(benches.find_bench(name).configs, "")
    return tables


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    return losses(released, read(tree), _serves)


def _serves(was: str, now: str) -> bool:
    """A setting's range may grow."""
    old, new = _SETTING.fullmatch(was), _SETTING.fullmatch(now)
    if not (old and new):
        return was == now
    return old[1] == new[1] and int(new[2]) <= int(old[2]) and int(new[3]) >= int(old[3])
