"""The shape of a snapshot: TOML tables of one line an item."""

import json
import operator
import re
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path

Table = dict[str, str]
Tables = dict[str, Table]
Judge = Callable[[str, str], bool]
"""Whether what was written for the first description still works with the second."""


def load(path: Path) -> Tables:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def save(tables: Tables, path: Path) -> None:
    def key(name: str) -> str:
        return name if re.fullmatch(r"[\w-]+", name, re.ASCII) else json.dumps(name)

    blocks = (
        f"[{key(title)}]\n" + "".join(f"{key(k)} = {json.dumps(v)}\n" for k, v in table.items())
        for title, table in tables.items()
    )
    path.write_text("\n".join(blocks), encoding="utf-8")


def losses(released: Tables, today: Tables, serves: Judge = operator.eq) -> Iterator[str]:
    """Each table or item that is gone, or that no longer serves."""
    for title, table in released.items():
        if title not in today:
            yield f"{title} is gone"
            continue
        for name, was in table.items():
            if name not in today[title]:
                yield f"{title}: {name} is gone"
            elif not serves(was, today[title][name]):
                yield f"{title}: {name} was `{was}`, and is `{today[title][name]}`"


def additions(released: Tables, today: Tables) -> Iterator[tuple[str, str, str]]:
    """The title, name and description of each new item in a released table."""
    for title, table in released.items():
        yield from ((title, k, v) for k, v in today.get(title, {}).items() if k not in table)


def manual(tree: Path) -> str:
    pages = [tree / "README.md", *sorted(tree.glob("docs/*.md"))]
    return "\n".join(page.read_text(encoding="utf-8") for page in pages)
