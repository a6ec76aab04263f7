"""What the stretched highs of a burst do to its count, which is known only when it has ended."""

import sys
from collections import Counter
from collections.abc import Sequence

from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.findings import Violation
from ledmodels.units import format_time

# An explanation lists no more bursts than this.
MOST_PIECES = 8


class StretchedHighs:
    """Those of one burst. The part with the shortest timeout takes each for a pause."""

    def __init__(self, wire: Wire) -> None:
        self._wire = wire
        self.counted = 0
        """The count at the last of them."""
        self.violations: list[Violation] = []
        self.effect = ""
        """Empty until the burst is latched."""
        # PWM can make one burst of millions of pieces.
        self._first_pieces: list[int] = []
        self._pieces = Counter[int]()
        self._last_piece = 0

    def add(self, violation: Violation, edges: int) -> None:
        self.violations.append(violation)
        self.cut([edges - self.counted])

    def cut(self, pieces: Sequence[int]) -> None:
        """The edges before each of some more highs, from the one before it."""
        self._first_pieces += pieces[: MOST_PIECES - len(self._first_pieces)]
        self._pieces.update(pieces)
        self._last_piece = pieces[-1]
        self.counted += sum(pieces)

    def explain(self, total: int, data_due: int) -> None:
        """Rewords the violations. A first piece of up to `data_due` edges would be data."""
        if total > self.counted:
            self.cut([total - self.counted])
        else:
            self.violations.pop()
        listed = self._first_pieces
        no_addresses = [self._last_piece] + [listed[0]] * (listed[0] <= data_due)
        addresses = (self._pieces - Counter(no_addresses)).keys() & self._wire.prefixes
        self.effect = effect(self._wire, total, self._pieces.total(), bool(addresses), listed)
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
