"""The base of every envelope: an input trace in, bounds out, a piece at a time."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping

from ledmodels.chip import Chip
from ledmodels.envelope.bound import ANSWER, Bound, Span
from ledmodels.errors import unknown
from ledmodels.trace import Change


class Envelope(ABC):
    """The traces that any part within its datasheet may give. It knows no clock.

    Where no bound covers an output, the datasheet leaves it open. Of the chip's settings it reads
    the board's, such as a resistor, and none that choose among legal parts, such as a timeout.
    """

    def __init__(self, chip: Chip, departures: Collection[str] = (), answer: int = ANSWER) -> None:
        """`departures` are settings that leave the datasheet on purpose, as a shortened timeout.

        `answer` is how long after the slowest part a design may follow its pins.
        """
        for setting in departures:
            if setting not in chip.parameters:
                raise unknown(f"{chip.title} setting", setting, chip.parameters)
        self.chip = chip
        self.departures = departures
        self.answer = answer

    def span(self, setting: str, legal: Span, unit: int = 1) -> Span:
        """`legal`, unless this setting is a departure: then its own value, times `unit`."""
        if setting in self.departures:
            return Span(self.chip[setting] * unit, self.chip[setting] * unit)
        return legal

    @abstractmethod
    def begin(self, t: int = 0, levels: Mapping[str, int] | None = None) -> None:
        """Power comes at `t`, with the inputs already at `levels` (others idle)."""

    @abstractmethod
    def feed(self, changes: Iterable[Change]) -> None:
        """Take input changes, in time order, none before the last `advance`."""

    @abstractmethod
    def advance(self, t: int) -> list[Bound]:
        """Every change before `t` has been fed. Returns new bounds, none of which ends after it."""

    @property
    @abstractmethod
    def horizon(self) -> int:
        """No bound that is yet to come starts before this time."""
