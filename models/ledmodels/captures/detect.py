"""Tells the formats apart by content. Readers load on demand, as numpy is slow to start."""

import re
import stat
from os import PathLike
from pathlib import Path

from ledmodels.captures.capture import Capture, Hints, limit_size, naming
from ledmodels.captures.text import open_text
from ledmodels.errors import InputError

# An FST file opens with its 329-byte header block, or with a gzip stream wrapped in a block.
FST = re.compile(rb"\x00{7}\x01\x49|\xfe\x00.{15}\x1f\x8b", re.DOTALL)
VCD = re.compile(
    r"^\s*\$(date|version|comment|timescale|scope|var|enddefinitions)\b", re.MULTILINE | re.I
)
REFUSED = {
    b"\x1f\x8b": "it is a gzip archive; unpack it first",
    b"<SALEAE>": "it is a Saleae binary export; export the raw data as CSV",
}


def open_capture(path: str | PathLike[str], hints: Hints | None = None) -> Capture:
    path = Path(path)
    with naming(path):
        capture = _reader(path)(path, hints or Hints())
        if not capture.channels:
            raise InputError("it has no logic channels")
    return capture


def _reader(path: Path) -> type[Capture]:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError("it is a folder, a pipe or a device, not a file")
    if status.st_size == 0:
        raise InputError("the file is empty")
    limit_size(status.st_size)
    with path.open("rb") as file:
        magic = file.read(32)
    for signature, reason in REFUSED.items():
        if magic.startswith(signature):
            raise InputError(reason)
    if magic.startswith(b"PK\x03\x04"):
        from ledmodels.captures.sigrok import SigrokSession

        return SigrokSession
    if FST.match(magic):
        from ledmodels.captures.fst import Fst

        return Fst
    with open_text(path) as text:
        head = text.read(4096)
    if "\0" in head:
        raise InputError("it is not a VCD, FST, sigrok .sr or CSV file")
    if VCD.search(head):
        from ledmodels.captures.vcd import Vcd

        return Vcd
    from ledmodels.captures.table import Table

    return Table
