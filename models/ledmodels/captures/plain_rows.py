"""Splits a block of a table into columns at once, if it holds nothing but plain rows of data.

What is found is what `layout.rows` would find. At anything unusual the answer is None.
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ledmodels.captures.arrays import Bools, Ints
from ledmodels.captures.shapes import shapes
from ledmodels.captures.spans import (
    LONGEST_PACKED,
    NEWLINE,
    SPACE,
    Block,
    EvenSpans,
    Spans,
    digit_values,
)

QUOTE, RETURN = b'"\r'
LONGEST_ROW = 1 << 16
MOST_PADDING = 32
_OPENS_DATA = np.isin(np.arange(256), list(b"0123456789+-.,xXzZhHlLtTfF"))

Bounds = tuple[Ints, Ints]
"""Where each cell starts and ends, by row and column."""


def split(text: str, separator: str, width: int) -> Sequence[Spans] | None:
    """By the quickest of three ways that fits."""
    if not (text.isascii() and text.endswith("\n")):
        return None
    block, first_row = Block(text), text[: text.index("\n") + 1]
    if _has_one_shape(block, len(first_row)):
        # An analyser's rows mostly differ in their digits alone, so the first speaks for all.
        cells = _cells(Block(first_row), separator, width)
        return cells and [EvenSpans(block, *_first_of(each), len(first_row)) for each in cells]
    return _split_off_times(block, first_row, separator, width) or _cells(block, separator, width)


def _split_off_times(
    block: Block, first_row: str, separator: str, width: int
) -> list[Spans] | None:
    """For rows of one shape but for their first cell, as when times drop their last zeros."""
    before, _, after = first_row.partition(separator)
    if not after or separator == " " or before.count('"') % 2 or "\0" in block.text:
        return None
    tail = separator + after
    ends = np.flatnonzero(block.codes == NEWLINE) + 1
    starts = np.append(0, ends[:-1])
    heads = Spans(block, starts, ends - starts - len(tail))
    if heads.shortest < 1 or heads.longest > LONGEST_PACKED:
        return None
    tails = Block(sliding_window_view(block.codes, len(tail))[ends - len(tail)].tobytes().decode())
    if not (_has_one_shape(tails, len(tail)) and (groups := shapes(heads))):
        return None
    # One row of each shape speaks for its like.
    samples = [group.text + tail for group in groups]
    if not (cells := _cells(Block("".join(samples)), separator, width)):
        return None
    offsets = np.cumsum([0, *map(len, samples)])
    lengths = np.empty_like(starts)
    leads = cells[0].starts - offsets[:-1]
    for group, lead, length in zip(groups, leads, cells[0].lengths, strict=True):
        starts[group.rows] += lead
        lengths[group.rows] = length
    places = map(_first_of, cells[1:])
    others = (EvenSpans(tails, at - len(groups[0].text), n, len(tail)) for at, n in places)
    return [Spans(block, starts, lengths), *others]


def _first_of(column: Spans) -> tuple[int, int]:
    return int(column.starts[0]), int(column.lengths[0])


def _cells(block: Block, separator: str, width: int) -> list[Spans] | None:
    if not (bounds := _bounds(block, separator)):
        return None
    starts, lengths = bounds[0].T, (bounds[1] - bounds[0]).T
    if len(starts) < width or lengths[width:].any() or not _are_data(block, starts, lengths):
        return None
    return [Spans(block, starts[n], lengths[n]) for n in range(width)]


def _has_one_shape(block: Block, length: int) -> bool:
    if len(block.codes) % length:
        return False
    shape = block.codes - digit_values(block.codes)
    return np.array_equal(shape[length:], shape[:-length])


def _are_data(block: Block, starts: Ints, lengths: Ints) -> bool:
    """No row is blank, a comment, a ruled line or a sentence."""
    filled = np.flatnonzero(lengths[:, 0])
    if not len(filled) or lengths[: filled[0]].any() or not lengths[filled[[0, -1]]].all():
        return False
    opening = starts[filled[0]]
    if not _OPENS_DATA.take(block.codes.take(opening)).all():
        return False
    second = block.codes.take(opening + 1)
    is_ruled = ((second == ord("-")) | (second == ord("="))).any()
    return not is_ruled and (filled[-1] > 0 or len(starts) == 1)


def _bounds(block: Block, separator: str) -> Bounds | None:
    is_newline = block.codes == NEWLINE
    rows, returns = int(np.count_nonzero(is_newline)), block.count("\r")
    if block.has_controls(but="\r\n\t" if separator in "\t " else "\r\n"):
        return None
    if returns and returns != np.count_nonzero((block.codes[:-1] == RETURN) & is_newline[1:]):
        return None
    if separator == " ":
        return _between_spaces(block, np.flatnonzero(is_newline))
    ends: Ints = np.flatnonzero(is_newline | _separators(block, separator))
    if len(ends) % rows:
        return None
    starts = np.empty_like(ends)
    starts[0] = 0
    np.add(ends[:-1], 1, out=starts[1:])
    starts, ends = starts.reshape(rows, -1), ends.reshape(rows, -1)
    if not is_newline[ends[:, -1]].all() or (ends[:, -1] - starts[:, 0]).max() > LONGEST_ROW:
        return None
    if returns:
        ends[:, -1] -= block.codes[ends[:, -1] - 1] == RETURN
    bounds = _stripped(block, starts, ends)
    return _unquoted(block, *bounds) if bounds and '"' in block.text else bounds


def _separators(block: Block, separator: str) -> Bools:
    found: Bools = block.codes == ord(separator)
    # Counting quotes is slow, so the first row must show the need: `"0,5",1`.
    if separator in "".join(block.text[: block.text.index("\n")].split('"')[1::2]):
        found &= ~np.logical_xor.accumulate(block.codes == QUOTE)
    return found


def _between_spaces(block: Block, newlines: Ints) -> Bounds | None:
    words = block.words()
    if not words or len(words) % len(newlines) or "(" in block.text or "[" in block.text:
        return None
    starts = words.starts.reshape(len(newlines), -1)
    if (starts[:, -1] > newlines).any() or (starts[1:, 0] < newlines[:-1]).any():
        return None
    return starts, starts + words.lengths.reshape(starts.shape)


def _stripped(block: Block, starts: Ints, ends: Ints) -> Bounds | None:
    if " " not in block.text:
        return starts, ends
    for _ in range(MOST_PADDING):
        leading, trailing = _edged_with(SPACE, block, starts, ends)
        if not (leading.any() or trailing.any()):
            return starts, ends
        starts += leading
        ends -= trailing & (starts < ends)
    return None


def _unquoted(block: Block, starts: Ints, ends: Ints) -> Bounds | None:
    """Every quote must be one of a pair around a whole cell."""
    quoted = np.logical_and(*_edged_with(QUOTE, block, starts, ends))
    if 2 * np.count_nonzero(quoted) != block.count('"'):
        return None
    starts += quoted
    ends -= quoted
    return None if (starts > ends).any() else _stripped(block, starts, ends)


def _edged_with(code: int, block: Block, starts: Ints, ends: Ints) -> tuple[Bools, Bools]:
    """Which cells begin with this character, and which end with it."""
    is_it, filled = np.append(False, block.codes == code), starts < ends
    return is_it[1:].take(starts) & filled, is_it.take(ends) & filled
