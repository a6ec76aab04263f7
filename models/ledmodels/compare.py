"""Holds two output traces together: the same value at the same instant, with no tolerance."""

from collections.abc import Iterable
from dataclasses import dataclass

from ledmodels.clock import Clock
from ledmodels.trace import CURRENT_BITS, UNKNOWN, Change, unpack_currents
from ledmodels.units import US


@dataclass
class Difference:
    t: int
    signal: str
    expected: int | None
    observed: int | None
    core_moved: bool
    """The core changed this output here; if not, it is the model that did."""
    caught_up: int | None = None
    """When the other side made the same change, if it did."""

    def describe(self, clock: Clock) -> str:
        expected, observed = (_show(self.signal, v) for v in (self.expected, self.observed))
        late = None if self.caught_up is None else clock.cycle_at(self.caught_up)
        if self.core_moved:
            model = f"it at {late}" if late is not None else expected
            what = f"became {observed}; the model expects {model}"
        else:
            what = f"stayed {observed}; the model expects {expected} here"
            what += f", and the core gets there at {late}" if late is not None else ""
        return f"cycle {clock.cycle_at(self.t)} ({self.t / US:.3f} us): {self.signal} {what}"


class Comparator:
    def __init__(self) -> None:
        self.comparisons = 0
        self.difference: Difference | None = None
        """The first one."""
        self._expected: dict[str, int] = {}
        self._observed: dict[str, int] = {}

    def compare(self, expected: Iterable[Change], observed: Iterable[Change]) -> None:
        """Both pieces must cover the same span. Within one instant only the last value counts."""
        modelled = {(t, signal): value for t, signal, value in expected}
        seen = {(t, signal): value for t, signal, value in observed}
        if modelled == seen and self.difference is None:
            self.comparisons += len(seen)
            for (_, signal), value in seen.items():
                self._expected[signal] = self._observed[signal] = value
            return
        for change in sorted(modelled.keys() | seen.keys()):
            t, signal = change
            if change in modelled:
                self._expected[signal] = modelled[change]
            if change in seen:
                self._observed[signal] = seen[change]
            self._check(t, signal, core_moved=change in seen)

    def _check(self, t: int, signal: str, core_moved: bool) -> None:
        self.comparisons += 1
        expected, observed = self._expected.get(signal), self._observed.get(signal)
        first = self.difference
        if first is None:
            if expected != observed:
                self.difference = Difference(t, signal, expected, observed, core_moved)
        elif first.signal == signal and first.caught_up is None:
            ahead = first.observed if first.core_moved else first.expected
            if expected == observed == ahead:
                first.caught_up = t


def _show(signal: str, value: int | None) -> str:
    if value is None:
        return "no such output"
    if value == UNKNOWN:
        return "X"
    if signal == "led_ua_o" and value:
        return f"{unpack_currents(value, -(-value.bit_length() // CURRENT_BITS))} uA"
    return str(value)
