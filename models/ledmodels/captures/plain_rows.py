"""Splits a block of a table into columns at once, if it holds nothing but plain rows of data.

What is found is what `layout.rows` would find. At anything unusual the answer is None.
"""

from collections.abc import Sequence

import numpy as np

from ledmodels.captures.arrays import Bools, Ints
from ledmodels.captures.spans import NEWLINE, SPACE, Block, EvenSpans, Spans, digit_values

QUOTE, RETURN = b'"\r'
LONGEST_ROW = 1 << 16
MOST_PADDING = 32
_OPENS_DATA = np.isin(np.arange(256), list(b"0123456789+-.,xXzZhHlLtTfF"))

Bounds = tuple[Ints, Ints]
"""Where each cell starts and ends, by row and column."""


def split(text: str, separator: str, width: int) -> Sequence[Spans] | None:
    if not (text.isascii() and text.endswith("\n")):
        return None
    block, first_row = Block(text), text[: text.index("\n") + 1]
    # An analyser's rows mostly differ in their digits alone, and then the first speaks for all.
    is_uniform = _has_one_shape(block, len(first_row))
    sample = Block(first_row) if is_uniform else block
    if not (bounds := _bounds(sample, separator)):
        return None
    starts, lengths = bounds[0].T, (bounds[1] - bounds[0]).T
    if len(starts) < width or lengths[width:].any() or not _are_data(sample, starts, lengths):
        return None
    if is_uniform:
        cells = zip(starts[:width, 0].tolist(), lengths[:width, 0].tolist(), strict=True)
        return [EvenSpans(block, start, length, len(first_row)) for start, length in cells]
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
