"""Zip archives of samples, unpacked a block at a time."""

import copy
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import cast

from isal import igzip_lib, isal_zlib

from ledmodels.captures.arrays import BLOCK_BYTES
from ledmodels.captures.capture import Progress, limit_size
from ledmodels.captures.channels import printable
from ledmodels.errors import InputError

LONGEST_TEXT = 1 << 20
ENCRYPTED = 1
ISAL_ERROR = cast(type[Exception], igzip_lib.IsalError)  # Its stub calls it an instance.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@contextmanager
def open_archive(path: Path) -> Iterator[zipfile.ZipFile]:
    if not zipfile.is_zipfile(path):
        raise InputError("the zip archive is truncated: its index is gone; copy or save it again")
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            limit_size(sum(member.file_size for member in members))
            if any(member.flag_bits & ENCRYPTED for member in members):
                raise InputError("the zip archive has a password; unpack it first")
            yield archive
    except InputError:
        raise
    except (*ZIP_ERRORS, ISAL_ERROR) as error:
        raise InputError(f"the zip archive is damaged ({error}); copy or save it again") from None


def read_keys(archive: zipfile.ZipFile, name: str) -> dict[str, dict[str, str]]:
    """A member of `key = value` lines, by `[section]`. Unlike in an INI file, indents are idle."""
    sections: dict[str, dict[str, str]] = {}
    section: dict[str, str] = {}
    for line in read_text(archive, name).splitlines():
        key, equals, value = line.partition("=")
        if equals:
            section[key.strip().lower()] = value.strip()
        elif title := re.fullmatch(r"\[(.*)\]", line.strip()):
            section = sections.setdefault(title[1], {})
    return sections


def numbered_names(section: dict[str, str], stem: str) -> dict[int, str]:
    """The values of the keys that are `stem` and a number, in order."""
    keys = (re.fullmatch(stem + "([0-9]{1,4})", key) for key in section)
    return dict(sorted((int(key[1]), printable(section[key[0]])) for key in keys if key))


def read_text(archive: zipfile.ZipFile, name: str) -> str:
    with _open(archive, archive.getinfo(name)) as member:
        return member.read(LONGEST_TEXT).decode("utf-8-sig", "replace")


def numbered(archive: zipfile.ZipFile, stem: str, first: int) -> list[zipfile.ZipInfo]:
    """The members named `stem` and a number, in order."""
    members = {m.filename: m for m in archive.infolist() if not m.is_dir()}
    count = sum(name.startswith(stem) for name in members)
    try:
        return [members[f"{stem}{first + number}"] for number in range(count)]
    except KeyError as missing:
        raise InputError(f"its chunk {missing} is missing: the file is damaged") from None


def unpack(
    archive: zipfile.ZipFile, chunks: Sequence[zipfile.ZipInfo], progress: Progress
) -> Iterator[bytes]:
    done, size = 0, sum(chunk.file_size for chunk in chunks)
    for chunk in chunks:
        is_packed = chunk.compress_type == zipfile.ZIP_DEFLATED
        for block in _inflate(archive, chunk) if is_packed else _stored(archive, chunk):
            yield block
            progress((done := done + len(block)) / (size or 1))


def _stored(archive: zipfile.ZipFile, chunk: zipfile.ZipInfo) -> Iterator[bytes]:
    with _open(archive, chunk) as member:
        yield from iter(lambda: member.read(BLOCK_BYTES), b"")


def _open(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> zipfile.ZipExtFile:
    # zipfile puts no bound on what one read of bzip2 or LZMA unpacks to.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the zip archive was repacked by a method other than Deflate; use that")
    return cast(zipfile.ZipExtFile, archive.open(member))


def _inflate(archive: zipfile.ZipFile, chunk: zipfile.ZipInfo) -> Iterator[bytes]:
    """Unpacking is most of a long capture's cost, and ISA-L is several times as fast as zlib."""
    # Told that the member is stored and has no checksum, zipfile hands over its packed bytes.
    packed = copy.copy(chunk)
    packed.compress_type, packed.file_size = zipfile.ZIP_STORED, chunk.compress_size
    del packed.CRC
    inflater, size, crc = igzip_lib.IgzipDecompressor(), 0, 0
    with archive.open(packed) as member:
        while not inflater.eof:
            data = member.read(BLOCK_BYTES) if inflater.needs_input else b""
            block = inflater.decompress(data, BLOCK_BYTES)
            size, crc = size + len(block), isal_zlib.crc32(block, crc)
            if size > chunk.file_size or (not data and not block and inflater.needs_input):
                break
            yield block
    if (size, crc) != (chunk.file_size, chunk.CRC):
        raise zipfile.BadZipFile(f"{chunk.filename} has the wrong size or checksum")
