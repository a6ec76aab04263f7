"""What the stretched highs of a burst do to its count, which is known only when it has ended."""

import sys
from array import array
from collections.abc import Sequence
from itertools import chain, pairwise

from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.findings import Violation
from ledmodels.units import format_time

# An explanation lists no more bursts than this.
MOST_PIECES = 8


class StretchedHighs:
    """Those of one burst. The part with the shortest timeout takes each for a pause."""

    def __init__(self, wire: Wire) -> None:
        self._wire = wire
        self.cuts = array("q")
        """The count at each. PWM can make one burst of millions."""
        self.violations: list[Violation] = []
        self.effect = ""
        """Empty until the burst is latched."""

    def add(self, violation: Violation, edges: int) -> None:
        self.cuts.append(edges)
        self.violations.append(violation)

    def explain(self, total: int, data_due: int) -> None:
        """Rewords the violations. A first piece of up to `data_due` edges would be data."""
        if self.cuts[-1] == total:
            del self.cuts[-1], self.violations[-1]
        pieces = array("q", (b - a for a, b in pairwise(chain([0], self.cuts, [total]))))
        addresses = set(pieces[pieces[0] <= data_due : -1]).intersection(self._wire.prefixes)
        self.effect = effect(self._wire, total, len(pieces), bool(addresses), pieces)
        for violation in self.violations:
            violation.text = reworded(self._wire, violation.measured or 0, self.effect)


def effect(wire: Wire, total: int, count: int, after_address: bool, pieces: Sequence[int]) -> str:
    """Of `count` pieces the first few will do. A high `after_address` was meant for a pause."""
    apart = " then ".join(map(str, pieces[: min(count, MOST_PIECES)]))
    if count > MOST_PIECES:
        apart += f" and {count - MOST_PIECES} more bursts"
    if after_address:
        pause = format_time(wire.timeout_max)
        return f", a pause short of {pause}: parts will read {apart} as {total}"
    return f" inside a burst: parts will read {total} as {apart}"


def reworded(wire: Wire, high: int, effect: str) -> str:
    return sys.intern(f"{wire.label} high for {format_time(high)}{effect}")
