"""Which duties a part may be showing at each moment: the newest, and those it may not have left."""

from dataclasses import dataclass
from typing import NamedTuple

from ledmodels.envelope.unsure import NEVER
from ledmodels.ktd3156.datasheet import HOLD_MAX, LONGEST_PERIOD, MODES
from ledmodels.ktd3156.envelope.limits import ACCURACY, LONGEST_DIMMING_PERIOD
from ledmodels.ktd3156.envelope.stretches import Kind, Stretch


class Duties(NamedTuple):
    """All from `least` to `most`."""

    least: float
    most: float
    waking: bool = False
    """The part may be dark because it has read no duty yet."""
    open: bool = False
    """The datasheet fixes no current."""

    def join(self, other: "Duties") -> "Duties":
        return Duties(
            min(self.least, other.least),
            max(self.most, other.most),
            self.waking or other.waking,
            self.open or other.open,
        )

    @property
    def steady(self) -> bool:
        return self.most - self.least <= ACCURACY


ANY = Duties(0, 1, open=True)
DARK = Duties(0, 0, waking=True)
FULL = Duties(1, 1)


class Piece(NamedTuple):
    start: int
    end: int
    duties: Duties


@dataclass
class _Reading:
    duties: Duties
    periods_since: int = 0
    until: int = NEVER


class Response:
    """A new duty shows within two input periods and one output period; a held pin within 11 ms."""

    def __init__(self, t: int, answer: int) -> None:
        self._answer = answer
        self.mode = 0
        """`mode_i`."""
        self.mode_read = True
        """Every part has seen `mode` as it is."""
        self.reset(t)

    def reset(self, t: int) -> None:
        self._readings = [_Reading(ANY, until=t + self._answer), _Reading(DARK)]
        self._period: int | None = None
        self.new_frequency = False
        """The last stretch was a period, and the one before it was none of that length."""

    def follow(self, stretch: Stretch) -> list[Piece]:
        kind, start, edge, end = stretch
        self._note_length(end - start if kind is Kind.PERIOD else None)
        if not self.mode_read:
            self._read(ANY)
        if kind is Kind.PERIOD:
            duty = (edge - start) / (end - start)
            self._read(Duties(duty, duty))
        elif kind is Kind.FIRST_LOW:
            # So far this could be the end of a period at 100 Hz.
            self._read(Duties(1 - (end - start) / LONGEST_PERIOD, 1))
        elif kind is Kind.UNREADABLE:
            self._read(ANY)
        else:
            self._hold(stretch)
        pieces = self._pieces(start, end)
        if kind is Kind.PERIOD:
            self._age(end)
            self.mode_read = True
        return pieces

    def _note_length(self, period: int | None) -> None:
        """One change of frequency is a step. After two in a row, no current is fixed."""
        before, self._period = self._period, period
        same = before and period and abs(period - before) <= before * ACCURACY
        if self.new_frequency and not same:
            self._read(ANY)
        self.new_frequency = period is not None and not same

    def _hold(self, stretch: Stretch) -> None:
        kind, start, edge, end = stretch
        if kind is Kind.HELD_LOW and edge > start:
            # The last pulse could have begun a period at 100 Hz.
            self._read(Duties(0, (edge - start) / LONGEST_PERIOD))
        self._read(FULL if kind is Kind.HELD_HIGH else DARK)
        if end >= (due := edge + HOLD_MAX + self._answer):
            for reading in self._readings[:-1]:
                reading.until = min(reading.until, due)

    def _read(self, duties: Duties) -> None:
        # Each set of duties stands once, so that traffic with no legal period cannot pile them up.
        self._readings = [reading for reading in self._readings if reading.duties != duties]
        self._readings.append(_Reading(duties))

    def _age(self, now: int) -> None:
        # In direct PWM the output period is one more input period.
        periods, rest = (3, 0) if MODES[self.mode].direct else (2, LONGEST_DIMMING_PERIOD)
        for reading in self._readings[:-1]:
            # The period in which the mode changed does not count towards the new one.
            if self.mode_read or not reading.duties.open:
                reading.periods_since += 1
            if reading.periods_since >= periods:
                reading.until = min(reading.until, now + rest + self._answer)

    def _pieces(self, start: int, end: int) -> list[Piece]:
        pieces = []
        while start < end:
            self._readings = [reading for reading in self._readings if reading.until > start]
            duties, stop = self._readings[-1].duties, end
            for reading in self._readings[:-1]:
                duties, stop = duties.join(reading.duties), min(stop, reading.until)
            pieces.append(Piece(start, stop, duties))
            start = stop
        return pieces
