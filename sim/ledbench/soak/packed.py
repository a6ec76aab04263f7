"""An episode's inputs, kept in a sixth of a list's memory: they are read only after a fault."""

from array import array
from collections.abc import Iterable, Iterator

from ledmodels import Change


class PackedTrace:
    def __init__(self, signals: Iterable[str]) -> None:
        self._numbers = {signal: number for number, signal in enumerate(signals)}
        self._times, self._signals, self._values = array("q"), array("B"), array("q")

    def extend(self, changes: Iterable[Change]) -> None:
        for t, signal, value in changes:
            self._times.append(t)
            self._signals.append(self._numbers[signal])
            self._values.append(value)

    def __len__(self) -> int:
        return len(self._times)

    def __iter__(self) -> Iterator[Change]:
        names = list(self._numbers)
        return map(Change, self._times, (names[n] for n in self._signals), self._values)
