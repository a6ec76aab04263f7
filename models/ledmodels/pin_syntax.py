"""How people write a pin and what it is wired to: `EN/SET`, `!busy`, `gpio[3]`, `0`."""

import re

LEVELS = {"0": 0, "1": 1}
"""What a pin can be tied to."""


def canonical(name: str) -> str:
    """A datasheet's `EN/SET` is the chip's `en_set`."""
    return re.sub("[-/]", "_", name.strip().lower())


def loose(name: str) -> str:
    """`EN/SET` is `en_set`. A leading slash marks an inverted signal, so it stays."""
    return re.sub(r"(?<=.)[\s_/-]", "", name.strip().casefold())


def split_inversion(text: str) -> tuple[str, bool]:
    """`!busy` is `busy`, inverted."""
    return text.removeprefix("!"), text.startswith("!")


def split_bit(text: str) -> tuple[str, int] | None:
    """`gpio[3]` is bit 3 of `gpio`."""
    match = re.fullmatch(r"(.+?) ?\[(-?[0-9]{1,9})\]", text)
    return (match[1], int(match[2])) if match else None
