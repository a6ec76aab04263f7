"""The FuseSoC core's targets, and the top modules of each."""

from collections.abc import Iterator
from pathlib import Path

import yaml  # type: ignore[import-untyped]

from .tables import Tables, losses


def read(tree: Path) -> Tables:
    core = yaml.safe_load((tree / "ledbench.core").read_text(encoding="utf-8"))
    name, _version = core["name"].rsplit(":", 1)
    tops = {target: each.get("toplevel", []) for target, each in core["targets"].items()}
    return {name: {k: top if isinstance(top, str) else " ".join(top) for k, top in tops.items()}}


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    return losses(released, read(tree), lambda was, now: set(was.split()) <= set(now.split()))
