"""The one place where a capture's bytes become text."""

import codecs
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from ledmodels.captures.capture import Progress, unwatched
from ledmodels.errors import InputError

LONGEST = 1 << 20
"""Characters in a line or a word. It bounds the memory that a wrong file can take."""
BLOCK = 1 << 19
PADDING = "\x1a\0"
"""DOS's end of file, and what fills a last sector."""

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """What is not UTF-8 is most often Windows' `µ`. Only names and units are ever affected."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("ledmodels.cp1252", _as_windows_1252)


def open_text(path: Path, newline: str | None = None) -> TextIO:
    """Any Unicode encoding, with or without a byte-order mark, and any line ending."""
    with path.open("rb") as file:
        head = file.read(256)
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig":
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) // 4 and min(even, odd) == 0:
            encoding = "utf-16-be" if even else "utf-16-le"
    return path.open(encoding=encoding, errors="ledmodels.cp1252", newline=newline)


def lines(path: Path) -> Iterator[str]:
    for block in blocks(path):
        yield from lines_of(block)


def lines_of(block: str) -> list[str]:
    # NFKC makes plain spaces and digits of no-break and full-width ones.
    block = unicodedata.normalize("NFKC", block).replace("\r\n", "\n").replace("\r", "\n")
    return block.removesuffix("\n").split("\n")


def ends_in_mid_line(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 8, 0))
        return not file.read().rstrip(b"\0 \x1a").endswith((b"\n", b"\r"))


def blocks(path: Path, progress: Progress = unwatched, of_words: bool = False) -> Iterator[str]:
    """The text in large pieces of whole lines, or at least of whole words, with their endings."""
    rest, size = "", path.stat().st_size
    # Translating the line endings would take longer than all the rest of reading them.
    with open_text(path, newline="\n") as file:
        while block := file.read(BLOCK):
            progress(min(file.buffer.tell() / size, 1))
            block = rest + block
            # A last CR may be half of a CR LF.
            cut = block.rfind("\n") + 1 or block.rfind("\r", 0, -1) + 1
            if of_words and not cut:
                cut = block.rfind(" ") + 1
            if len(block) - cut >= LONGEST:
                raise InputError("it has a line of over a million characters: it is no capture")
            if cut:
                yield block[:cut]
            rest = block[cut:]
    if rest := rest.rstrip(PADDING):
        yield rest
