"""What grows with the traffic, packed for the page a block at a time. `unpack.js` reads it.

A column is a zlib stream, in pieces of base64. Numbers in it are LEB128: seven bits a byte, lowest
first. Sorted numbers, such as times, are stored as the steps between them.
"""

import zlib
from base64 import b64encode
from collections.abc import Callable, Iterator
from struct import Struct

import numpy as np

from ledmodels.bulk.block import EDGES
from ledmodels.bulk.log import Log
from ledmodels.bulk.player import Currents
from ledmodels.bulk.run import B, Run
from ledmodels.captures.arrays import Ints
from ledmodels.captures.track import Track
from ledmodels.trace import UNKNOWN

Packed = dict[str, object]

UNKNOWN_ON_PAGE = 2
WORD_BITS = 32
# One of zlib's quick levels: the user is waiting.
ZLIB_LEVEL = 2
# Past this many distinct rows, one that comes again may be stored again.
MOST_ROWS_REMEMBERED = 1 << 16


def pin(track: Track) -> Packed:
    times, levels = _Steps(), _Bytes()
    for first in range(0, len(track), EDGES):
        times.extend(np.array(track.times[first : first + EDGES], np.int64))
        values = np.array(track.values[first : first + EDGES], np.int64)
        levels.write(np.where(values == UNKNOWN, UNKNOWN_ON_PAGE, values).astype("u1").tobytes())
    return {"t": times.finish(), "level": levels.finish()}


def events(log: Log[str]) -> Packed:
    """A row is a text."""
    return _table(log, lambda text: text.encode("utf-8", "replace"))


def currents(log: Log[Currents], channels: int) -> Packed:
    """A row is 32-bit words: a bit a channel if all that are lit draw `litUa`, or else a word."""
    switches = _Switches()
    try:
        return _table(log, switches.row) | {"litUa": switches.lit_ua}
    except _SecondCurrentError:
        words = Struct(f"<{channels}I")
        return _table(log, lambda state: words.pack(*state)) | {"litUa": None}


def _table(log: Log[B], row_of: Callable[[B], bytes]) -> Packed:
    """Entry n is at `t[n]` and has row `row[n]`. Row r is the `bytes` up to `ends[r]`."""
    times, numbers, rows = _Steps(), _Numbers(), _Rows()
    for run in _blocks(log):
        keys, places = np.unique(run.keys, return_inverse=True)
        times.extend(run.times)
        numbers.extend(rows.numbers([row_of(run.body(key)) for key in keys.tolist()])[places])
    return {"t": times.finish(), "row": numbers.finish(), **rows.finish()}


def _blocks(log: Log[B]) -> Iterator[Run[B]]:
    return (run[first : first + EDGES] for run in log.runs for first in range(0, len(run), EDGES))


class _SecondCurrentError(Exception):
    """The channels are not just on or off."""


class _Switches:
    """Turns states into bits. It learns the one current from the first state that has light."""

    def __init__(self) -> None:
        self.lit_ua = 0

    def row(self, state: Currents) -> bytes:
        self.lit_ua = self.lit_ua or max(state)
        digits = {self.lit_ua: "1", 0: "0"}
        try:
            bits = int("".join([digits[ua] for ua in reversed(state)]), 2)
        except KeyError:
            raise _SecondCurrentError from None
        words = -(-len(state) // WORD_BITS)
        return bits.to_bytes(words * WORD_BITS // 8, "little")


class _Bytes:
    def __init__(self) -> None:
        self._zlib = zlib.compressobj(ZLIB_LEVEL)
        self._pieces: list[str] = []
        self._size = 0

    def write(self, data: bytes) -> None:
        self._size += len(data)
        self._keep(self._zlib.compress(data))

    def finish(self) -> Packed:
        self._keep(self._zlib.flush())
        return {"size": self._size, "zlib": self._pieces}

    def _keep(self, piece: bytes) -> None:
        if piece:
            self._pieces.append(b64encode(piece).decode())


class _Numbers:
    def __init__(self) -> None:
        self._bytes = _Bytes()
        self._count = 0

    def extend(self, numbers: Ints) -> None:
        """A negative number is stored as its 64-bit two's complement."""
        unsigned = numbers.astype(np.uint64)
        shifts = np.arange(0, int(unsigned.max(initial=1)).bit_length(), 7, dtype=np.uint64)
        rests = unsigned[:, None] >> shifts
        digits = rests.astype(np.uint8) & 0x7F | (rests > 0x7F).astype(np.uint8) << 7
        self._bytes.write(digits[(rests > 0) | (shifts == 0)].tobytes())
        self._count += len(numbers)

    def finish(self) -> Packed:
        return {"count": self._count, **self._bytes.finish()}


class _Steps(_Numbers):
    _last = 0

    def extend(self, numbers: Ints) -> None:
        if len(numbers):
            super().extend(np.diff(numbers, prepend=self._last))
            self._last = int(numbers[-1])


class _Rows:
    """Numbers rows in the order in which they first come."""

    def __init__(self) -> None:
        self._bytes, self._ends = _Bytes(), _Steps()
        self._known: dict[bytes, int] = {}
        self._count = self._size = 0

    def numbers(self, rows: list[bytes]) -> Ints:
        if len(self._known) > MOST_ROWS_REMEMBERED:
            self._known.clear()
        new = [row for row in dict.fromkeys(rows) if row not in self._known]
        self._known.update((row, n) for n, row in enumerate(new, self._count))
        joined = b"".join(new)
        self._bytes.write(joined)
        self._ends.extend(self._size + np.array(list(map(len, new)), np.int64).cumsum())
        self._count += len(new)
        self._size += len(joined)
        return np.array([self._known[row] for row in rows], np.int64)

    def finish(self) -> Packed:
        return {"bytes": self._bytes.finish(), "ends": self._ends.finish()}
