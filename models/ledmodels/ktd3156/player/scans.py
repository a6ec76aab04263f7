"""What a state machine carries from one row of an array to the next."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ledmodels.bulk.edges import Mask
from ledmodels.captures.arrays import Floats, Ints

Kind = TypeVar("Kind", bound=np.generic)


def after(before: Sequence[float], values: NDArray[Kind]) -> NDArray[Kind]:
    """The values, with some earlier ones in front."""
    return np.concatenate([np.array(before, values.dtype), values])


def previous(first: float, values: NDArray[Kind]) -> NDArray[Kind]:
    """For each row, the value of the row before."""
    return after([first], values)[:-1]


def streak(counts: Mask, before: int = 0) -> Ints:
    """How many rows in a row have been true, up to and with each. `before` were, ahead of them."""
    rows = np.arange(len(counts))
    return rows - np.maximum.accumulate(np.where(counts, -1 - before, rows))


def moves(values: Ints | Floats, play: Ints | Floats, held: float) -> Mask:
    """The rows that a follower takes up, which stays put while a value is within `play` of it.

    Each step depends on the last one taken, so this is a loop.
    """
    # A row that repeats the one before it, with no less play, moves nothing.
    fresh = np.ones(len(values), bool)
    fresh[1:] = (values[1:] != values[:-1]) | (play[1:] < np.maximum(play[:-1], 0))
    taken = []
    for value, allowed in zip(values[fresh].tolist(), play[fresh].tolist(), strict=True):
        if abs(value - held) > allowed:
            held = value
            taken.append(True)
        else:
            taken.append(False)
    moved = np.zeros(len(values), bool)
    moved[fresh] = np.frombuffer(bytes(taken), bool)
    return moved
