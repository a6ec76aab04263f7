"""The words of a value change dump: its sections, and its values."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from ledmodels.captures.capture import Progress, unwatched
from ledmodels.captures.text import blocks
from ledmodels.captures.track import FLOATING, Track
from ledmodels.errors import InputError
from ledmodels.trace import UNKNOWN

# VHDL simulators add weak levels (H, L) and three more kinds of unknown.
_SPELLINGS = {0: "0lL", 1: "1hH", UNKNOWN: "xXuUwW-", FLOATING: "zZ"}
LEVELS = {letter: level for level, letters in _SPELLINGS.items() for letter in letters}
VECTORS = "bBrRsS"
"""What opens a value whose identifier is the next word."""
LONGEST_SECTION = 100_000
_FIRST_OF_BODY = re.compile(r"\$dump(vars|all|on|off)|#[0-9][0-9.e+-]*")

Taps = dict[str, list[tuple[Track, int | None]]]
"""For every declared identifier, the tracks that follow it, each with its bit."""


class Words(Iterator[str]):
    """Between two blocks of text, a reader may take the next block whole."""

    def __init__(self, path: Path, progress: Progress = unwatched) -> None:
        self.blocks = _cut_after_sections(blocks(path, progress, of_words=True))
        self.pending: deque[str] = deque()
        """What is left of the block that was last split."""

    def __next__(self) -> str:
        while not self.pending:
            self.pending += next(self.blocks).split()
        return self.pending.popleft()


def _cut_after_sections(texts: Iterator[str]) -> Iterator[str]:
    """So that the header and `$dumpvars` share no block with the plain changes after them."""
    for text in texts:
        end = text.rfind("$end")
        cut = text.find("\n", end) + 1 if end >= 0 else 0
        yield from filter(None, (text[:cut], text[cut:]))


def bit_level(bits: str, shift: int | None) -> int:
    """One bit of a vector's value, which omits leading zeros and repeats a leading X or Z."""
    shift = shift or 0
    level = LEVELS.get(bits[max(len(bits) - 1 - shift, 0) :][:1])
    if level is None:
        raise InputError(f"{bits[:40]!r} is not a logic value")
    return 0 if shift >= len(bits) and level == 1 else level


def header(stream: Words) -> list[tuple[str, list[str]]]:
    """Each `$keyword ... $end`. Title lines between them are passed."""
    sections: list[tuple[str, list[str]]] = []
    has_variables = False
    for word in stream:
        keyword = word.lower()
        # Migen leaves out $enddefinitions.
        if has_variables and _FIRST_OF_BODY.fullmatch(keyword):
            stream.pending.appendleft(word)
            return sections
        if word.startswith("$") and keyword != "$end":
            fields = _section(word, stream)
            if keyword == "$enddefinitions":
                return sections
            sections.append((keyword, fields))
            has_variables |= keyword == "$var"
    raise InputError("it ends inside its header: the file is truncated; dump it again")


def _section(keyword: str, stream: Iterator[str]) -> list[str]:
    fields = list(islice(until_end(keyword, stream), LONGEST_SECTION + 1))
    if len(fields) > LONGEST_SECTION:
        raise InputError(f"{keyword[:40]} has no $end: the file is damaged; dump it again")
    return fields


def pass_section(keyword: str, stream: Iterator[str]) -> None:
    for _ in until_end(keyword, stream):
        pass


def until_end(keyword: str, stream: Iterator[str]) -> Iterator[str]:
    for word in stream:
        if word.lower() == "$end":
            return
        yield word
    raise InputError(f"it ends inside {keyword[:40]}: the file is truncated; dump it again")
