"""State machines with no loop. A column of states has one row more than its events: the first."""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import NDArray

from ledmodels.captures.arrays import Ints

Bools = NDArray[np.bool_]


def held(first: int, when: Bools, values: Ints) -> Ints:
    """A register that takes an event's value `when` that says so."""
    return np.append(first, values[when]).take(np.append(0, when.cumsum()))


def streaks(first: int, goes_on: Bools) -> Ints:
    """A counter that adds 1 where its streak `goes_on`, and is 1 after any other event."""
    steps = np.arange(len(goes_on) + 1)
    return steps - held(-first, ~goes_on, steps[:-1])


def prefixes(first: int, edges: Ints, takes_data: Bools, data_max: int) -> Ints:
    """The count that waits for its data, or 0. One that comes as data itself waits for none."""
    after_another = np.append(first != 0, takes_data)[:-1]
    nth = streaks(1, after_another & (edges <= data_max))[1:]
    return np.append(first, edges * (takes_data & (nth & 1 == 1)))


def among(values: Ints, choices: Collection[int]) -> Bools:
    """`in`, for numbers that are not negative."""
    return looked_up(dict.fromkeys(choices, 1), values).astype(bool)


def looked_up(table: Mapping[int, int], keys: Ints) -> Ints:
    """`table.get(key, 0)`, for keys that are not negative."""
    values = np.zeros(max(table) + 2, np.int64)
    values[list(table)] = list(table.values())
    return values.take(keys, mode="clip")
