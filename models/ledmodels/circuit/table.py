"""Reading between the rows of a datasheet's table."""

from bisect import bisect
from collections.abc import Mapping


def interpolate(table: Mapping[float, float], x: float) -> float:
    """On the straight line through the two nearest rows, which also serves beyond the ends."""
    keys = sorted(table)
    right = bisect(keys, x, 1, len(keys) - 1)
    x0, x1 = keys[right - 1], keys[right]
    return table[x0] + (table[x1] - table[x0]) * (x - x0) / (x1 - x0)
