"""What goes wrong on any port that takes its data on a clock's rising edge."""

from typing import ClassVar

from ledmodels.advice.base import Adviser
from ledmodels.findings import Times, Truth
from ledmodels.units import format_time

# A change this early in the clock's high was made by its rise, or straight after it.
EARLY_SHARE = 0.55
# One this late, or within two samples of the fall, may have been made by the fall.
LATE_SHARE = 0.85
# A high before a frame that is so many times as long as the clock's own is its level of rest.
REST_RATIO = 1.5
# So is the very first high if it is this much longer: its rise only set the pin up.
SET_UP_RATIO = 4
# Two edges race if the clock leaves room for so many times the gap between them.
RACE_ROOM = 10
# With fewer samples to a high, every change is within a sample of the rise or the fall.
SAMPLES_A_HIGH = 4
# Data that changes within so many periods of a frame's first clock was set up for that clock.
LEAD_PERIODS = 2


def made_by_rise(lag: Times, high: Times, blur: int) -> Truth:
    """Of a change of data that comes `lag` into the clock's high."""
    return (lag <= EARLY_SHARE * high) | (lag <= LATE_SHARE * high) & (lag <= high - 2 * blur)


def rested_high(since_fall: Times, period: Times, rest: Times, high: Times) -> Truth:
    """Not so a pin that is set up long before, or a high that a latch or the start has cut."""
    return (since_fall <= 3 * period) & (rest > REST_RATIO * high)


def in_good_time(setup: Times, period: Times, shortest: Times) -> Truth:
    """Between two bytes, many SPI ports return their data to a level of rest."""
    return (period <= 2 * shortest) | (setup <= shortest)


class SerialAdviser(Adviser):
    """A chip's `edge` calls `clock_edge` and `data_edge` while it listens, and `frame_ended`."""

    clock: ClassVar[str]
    data: ClassVar[str]
    race: ClassVar[int]
    """Edges closer than this to the clock's rise may swap with it on a board."""

    def begin(self) -> None:
        self.clocks = 0
        """In the present frame."""
        self.all_clocks = 0
        self.last_rise: int | None = None
        self.period = 0
        """The shortest so far, or 0."""
        self._high = 0
        """Likewise."""
        self._first_high = 0
        self._data_rises = 0
        self._unjudged: tuple[int, int] | None = None
        """A change of data in the clock's high, and how long after the rise it came."""
        self._changed_in_low: int | None = None
        self._lead = 0
        """How long before a frame's first clock the data changed, if it did."""
        self._opening_fall: tuple[int, int] | None = None
        """A fall before a frame's first clock, and the high that it ended."""
        self._after_rise = Tally()
        self._before_rise = Tally()
        self._in_good_time = 0
        self._first_bit_set_up = self._idles_high = False

    def races(self, gap: Times, period: Times) -> Truth:
        """Whether an edge this far from the clock's rise is needlessly close to it."""
        return (gap < self.race) & (gap * 2 * RACE_ROOM <= period)

    def data_edge(self, t: int, level: int) -> None:
        self._data_rises += level
        in_high = self.level[self.clock] and self.clocks
        if in_high and self.last_rise is not None and self._unjudged is None:
            self._unjudged = t, t - self.last_rise
        else:
            self._changed_in_low = t

    def clock_edge(self, t: int, level: int) -> None:
        if level:
            self._clock_rose(t)
        elif self.clocks and self.last_rise is not None:
            self._high = min(self._high or t - self.last_rise, t - self.last_rise)
            self._first_high = self._first_high or self._high
            self._judge_change_in_high()
        else:
            self._opening_fall = t, t - (self.start if self.last_rise is None else self.last_rise)

    def frame_ended(self) -> None:
        self._judge_change_in_high()
        self.clocks = 0

    def conclude_port(self, frame_bits: int) -> bool:
        """Returns whether clock and data are the wrong way round, which explains all else."""
        clock, data = self.labels[self.clock], self.labels[self.data]
        # Data that is clocked cannot rise more often than its clock.
        if self._data_rises >= frame_bits and 2 * self._data_rises > 3 * self.all_clocks > 0:
            text = (
                f"{data} rises {self._data_rises} times and {clock} only {self.all_clocks}: "
                "the two look swapped, on the board or at the probes"
            )
            self.withdraw(*self.sightings)
            self.note(self.start, "pins_swapped", text)
            return True
        self._conclude_phase(clock, data)
        return False

    def _clock_rose(self, t: int) -> None:
        period = 0 if self.last_rise is None or not self.clocks else t - self.last_rise
        if period:
            self.period = min(self.period or period, period)
        if self._lead and period:
            self._first_bit_set_up |= self._lead <= LEAD_PERIODS * period
        self._lead = 0
        if self._opening_fall and period:
            (fell, high), self._opening_fall = self._opening_fall, None
            self._idles_high |= rested_high(t - fell, period, high, self._high)
        if (changed := self._changed_in_low) is not None:
            self._changed_in_low, setup = None, t - changed
            if not setup:
                self._after_rise.add(t, 0)
            elif not self.clocks:
                self._lead = setup
            elif self.races(setup, self.period):
                self._before_rise.add(changed, setup)
            elif in_good_time(setup, period, self.period):
                self._in_good_time += 1
        self.last_rise = t
        self.clocks += 1
        self.all_clocks += 1

    def _judge_change_in_high(self) -> None:
        if self._unjudged:
            (t, lag), self._unjudged = self._unjudged, None
            if made_by_rise(lag, self._high, self.blur):
                self._after_rise.add(t, lag)
            else:
                self._changed_in_low = t

    def _conclude_phase(self, clock: str, data: str) -> None:
        after, before = self._after_rise, self._before_rise
        racing = after.count + before.count
        # With one sample to a level, every change shares its sample with some edge.
        if racing <= 2 * self._in_good_time or self._high < 2 * self.blur:
            return
        remedy = f"Change {data} while {clock} is low (SPI mode 0 or 3)"
        when, gap = (after, "after") if after.count >= before.count else (before, "before")
        changes = f"{data} changes {format_time(when.gap)} {gap} {clock} rises"
        least = when.gap - self.blur
        idles_high = self._idles_high or self._first_high > SET_UP_RATIO * self._high
        if when is after and not after.gap:
            moment = "in the same sample" if self.blur else "at the same instant"
            text = (
                f"{data} changes {moment} as {clock} rises, too close to be sure of their order. "
                "That is the wrong clock phase: a chip that takes the old level gets each word a "
                f"bit late. {remedy}"
            )
            self.note(after.t, "clock_phase", text, 0)
        elif when is after and not (self._first_bit_set_up or idles_high):
            text = (
                f"{changes}, when the chip has already taken its bit: the wrong clock phase "
                f"(SPI mode 1), so each word is a bit late and the pattern is shifted. {remedy}"
            )
            self.note(after.t, "clock_phase", text, after.gap)
        elif least < self.race and self._high >= max(least * RACE_ROOM, SAMPLES_A_HIGH * self.blur):
            text = (
                f"{changes}, too close to be sure of their order at the chip: a slow edge or a "
                f"long wire shifts each word by a bit. This is the wrong clock phase. {remedy}"
            )
            self.note(when.t, "close_edges", text, when.gap)


class Tally:
    """Changes of data on one side of the clock's rise."""

    def __init__(self) -> None:
        self.count = 0
        self.t = 0
        """The first one's."""
        self.gap = 0
        """The widest."""

    def add(self, t: int, gap: int, count: int = 1) -> None:
        if not self.count:
            self.t = t
        self.count += count
        self.gap = max(self.gap, gap)
