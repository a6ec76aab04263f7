"""Frames, LE and OE, in a conformance script."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ledmodels import NS, US, Change, Wave
from ledmodels.envelope import Source, Span
from ledmodels.stp16cpc26.datasheet import CLK, LE, OE, OE_LOW, OUTPUTS, SDI
from ledmodels.units import format_time
from ledtb.conformance.script import (
    A_LOOK,
    EVERY_PORT,
    POWER_ON_RESET,
    Count,
    Script,
    command,
    values_of,
)

TABLE_6 = Source("Table 6")


class Pace(NamedTuple):
    low: int
    high: int
    setup: int
    """SDI changes this long before CLK rises."""
    hold: int | None = None
    """This long after it, SDI takes the wrong level."""
    assumes: Source | None = None

    def clocks(self, bits: str) -> Wave:
        changes: list[Change] = []
        period = self.low + self.high
        for n, bit in enumerate(map(int, bits)):
            rise = n * period + self.low
            changes += (Change(rise - self.setup, SDI, bit), Change(rise, CLK, 1))
            changes += [Change(rise + self.hold, SDI, 1 - bit)] if self.hold else []
            changes.append(Change(rise + self.high, CLK, 0))
        return Wave(tuple(sorted(changes)), len(bits) * period)


EASY = Pace(1 * US, 1 * US, 500 * NS)
# A design may take 10 us to answer, so only at this pace does each edge show by itself.
SLOW = Pace(A_LOOK, A_LOOK, A_LOOK // 2)


def times_lit(trace: Sequence[Change]) -> int:
    words = values_of(trace, "out_o")
    return sum(bool(word) and not before for before, word in pairwise(words))


class Stp16cpc26Script(Script):
    def power_on(self) -> None:
        self.pace = EASY

    def start_up(self) -> Wave:
        """The datasheet has no reset. Table 7 as printed has a 17th stage."""
        return EASY.clocks("0" * (OUTPUTS + 1)) + self._le_pulse(1 * US) + Wave.hold(A_LOOK)

    def ending(self) -> Wave:
        return Wave.hold(2 * A_LOOK)

    @command
    def shift(self, bits: str) -> None:
        self._play_clocks(f"shift in {bits}", self.pace.clocks(bits))

    @command
    def write(self, word: int, le_high: int = 1 * US) -> None:
        wave = self.pace.clocks(f"{word:016b}") + self._le_pulse(le_high)
        self._play_clocks(f"shift in {word:#06x}, then LE high for {format_time(le_high)}", wave)

    @command
    def latch_between_clocks(self, word: int, after: int, le_high: int, before: int) -> None:
        """LE rises `after` the frame's last edge, and falls `before` the edge of one more bit."""
        frame = self.pace.clocks(f"{word:016b}")
        rise = frame.duration - self.pace.high + after
        pulse = Wave.hold(rise) + Wave.hold(le_high, **{LE: 1}) + Wave.hold(before, **{LE: 0})
        one_more = Wave.hold(self.pace.high, **{CLK: 1}) + Wave.hold(**{CLK: 0})
        times = ", ".join(map(format_time, (after, le_high, before)))
        text = (
            f"shift in {word:#06x}, pulse LE, and clock once more (CLK to LE, LE, to CLK: {times})"
        )
        self._play_clocks(text, (frame | pulse) + one_more)

    @command
    def set(self, port: str, level: int) -> None:
        pin = {LE: "LE", OE: "OE", SDI: "SDI"}[port]
        self.play(f"{pin} {'high' if level else 'low'}", Wave.hold(A_LOOK, **{port: level}))

    @command
    def flash(self, times: int) -> None:
        self.set(OE, 1)
        self.write(0xFFFF)
        pulse = Wave.hold(OE_LOW.bound, **{OE: 0}) + Wave.hold(A_LOOK + 7 * NS, **{OE: 1})
        count = Count("out_o", "times lit", times_lit, Span(times, times), TABLE_6)
        self.play(f"{times} lows of OE, of {format_time(OE_LOW.bound)}", pulse * times, {}, [count])

    @command
    def warm(self, celsius: int) -> None:
        self.play(f"the die at {celsius} C", Wave.hold(A_LOOK, temp_c_i=celsius))

    @command
    def power_on_reset(self) -> None:
        self.standing[EVERY_PORT] = POWER_ON_RESET
        self.play("power-on reset", self.reset_pulse)

    def _le_pulse(self, high: int) -> Wave:
        return Wave.hold(100 * NS) + Wave.hold(high, **{LE: 1}) + Wave.hold(100 * NS, **{LE: 0})

    def _play_clocks(self, text: str, wave: Wave) -> None:
        low, high, setup, hold, assumes = self.pace
        if assumes:
            self.standing[EVERY_PORT] = assumes
        if self.pace not in (EASY, SLOW):
            text += f" (low {format_time(low)}, high {format_time(high)}, set-up "
            text += format_time(setup) + (f", hold {format_time(hold)})" if hold else ")")
        self.play(text, wave + Wave.hold(A_LOOK))
