"""Tells the formats apart by content. Readers load on demand, as numpy is slow to start."""

import re
import stat
from importlib.util import find_spec
from os import PathLike
from pathlib import Path

from ledmodels.captures.capture import Capture, Hints, limit_size, naming
from ledmodels.captures.signatures import files_of, is_saleae, refusal_of_file, refusal_of_zip
from ledmodels.captures.text import open_text
from ledmodels.errors import InputError, listed

# An FST file opens with its 329-byte header block, or with a gzip stream wrapped in a block.
FST = re.compile(rb"\x00{7}\x01\x49|\xfe\x00.{15}\x1f\x8b", re.DOTALL)
VCD = re.compile(
    r"^\s*\$(date|version|comment|timescale|scope|var|enddefinitions)\b", re.MULTILINE | re.I
)
NO_FST_READER = (
    "an FST file needs the package pywellen; install it (with Rust, where it has no wheel), "
    "or convert the file with GTKWave's fst2vcd"
)


def open_capture(path: str | PathLike[str], hints: Hints | None = None) -> Capture:
    """Read a capture's header, whatever its format. Raises `InputError` if it is unusable."""
    path = Path(path)
    with naming(path):
        capture = _reader(path)(path, hints or Hints())
        if not capture.channels:
            raise InputError("it has no logic channels; export the pins' levels or volts")
    return capture


def _reader(path: Path) -> type[Capture]:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        if not is_saleae(path := _first_file(path)):
            from ledmodels.captures.folder import TableFolder

            return TableFolder
    elif not stat.S_ISREG(status.st_mode):
        raise InputError("it is a pipe or a device; save the capture to a file")
    if is_saleae(path):
        from ledmodels.captures.saleae import SaleaeExport

        return SaleaeExport
    if status.st_size == 0:
        raise InputError("the file is empty; export it again")
    limit_size(status.st_size)
    with path.open("rb") as file:
        magic = file.read(512)
    if magic.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _archive_reader(path)
    if FST.match(magic):
        if not find_spec("pywellen"):
            raise InputError(NO_FST_READER)
        from ledmodels.captures.fst import Fst

        return Fst
    if refusal := refusal_of_file(magic):
        raise InputError(refusal)
    with open_text(path) as text:
        head = text.read(4096)
    if "\0" in head.rstrip("\0") or head.startswith("\0"):
        raise InputError("it is a binary file of no known format; export CSV or VCD")
    if VCD.search(head):
        from ledmodels.captures.vcd import Vcd

        return Vcd
    from ledmodels.captures.table import Table

    return Table


def _first_file(folder: Path) -> Path:
    if files := files_of(folder):
        return files[0]
    names = listed(sorted(entry.name for entry in folder.iterdir()), 6)
    remedy = f"name one of its files: {names}" if names else "it is empty"
    raise InputError(f"it is a folder with no CSV file or Saleae binary export; {remedy}")


def _archive_reader(path: Path) -> type[Capture]:
    from ledmodels.captures.archive import open_archive

    with open_archive(path) as archive:
        members = archive.namelist()
    if {"version", "metadata"} <= set(members):
        from ledmodels.captures.sigrok import SigrokSession

        return SigrokSession
    if "header" in members:
        from ledmodels.captures.dsview import DsViewSession

        return DsViewSession
    raise InputError(refusal_of_zip(members))
