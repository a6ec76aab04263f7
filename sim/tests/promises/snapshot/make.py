"""The make targets, and what each variable adds to a target's recipe."""

import os
import re
import shlex
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .tables import Table, Tables, losses

# Keeps the set-up of .venv out of each recipe.
_SET_UP = ("--assume-old=.venv/base.stamp", "--assume-old=.venv/tools.stamp")


def read(tree: Path) -> Tables:
    listing = _make(tree, "help")
    variables = sorted(set(re.findall(r"\b([A-Z]+)=", listing)))
    goals = [[], *([target] for target in re.findall(r"^[a-z-]+", listing, re.MULTILINE))]
    return {" ".join(["make", *goal]): _effects(tree, goal, variables) for goal in goals}


def breaks(released: Tables, tree: Path) -> Iterator[str]:
    return losses(released, read(tree))


def _effects(tree: Path, goal: list[str], variables: list[str]) -> Table:
    plain, table = _recipe(tree, *goal), {}
    for name in variables:
        if added := [word for word in _recipe(tree, *goal, f"{name}=X") if word not in plain]:
            table[name] = " ".join(added)
    return table


def _recipe(tree: Path, *words: str) -> list[str]:
    return shlex.split(_make(tree, "--dry-run", *_SET_UP, *words).replace("\\\n", ""))


def _make(tree: Path, *words: str) -> str:
    # An outer make would hand down its own variables.
    environment = {"PATH": os.environ["PATH"]}
    return subprocess.check_output(
        ["make", "--silent", *words], cwd=tree, env=environment, text=True
    )
