"""Words, bits and dimming as pin traffic."""

from collections.abc import Sequence
from functools import lru_cache
from math import isclose

from ledmodels.chip import Host
from ledmodels.errors import InputError
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.datasheet import (
    CLK,
    CLK_HIGH,
    CURRENT_ACCURACY,
    LE,
    LE_HIGH,
    OE,
    OE_LOW,
    SDI,
)
from ledmodels.trace import Change
from ledmodels.units import MS, format_current, format_time
from ledmodels.wave import Wave

_LATCH = Wave.hold(LE_HIGH.bound, **{LE: 1}) + Wave.hold(LE_HIGH.bound, **{LE: 0})


@lru_cache(maxsize=1024)
def _clock_in(bit: str, t: int, low: int) -> tuple[Change, ...]:
    """Every frame is made of the same few."""
    return Change(t, CLK, 0), Change(t, SDI, int(bit)), Change(t + low, CLK, 1)


class Stp16cpc26Host(Host):
    def __init__(self, chain: Chain, current_ua: int) -> None:
        self.high = self.low = CLK_HIGH.bound
        """CLK's two levels. 25 MHz meets Table 6 whichever of them its pulse width means."""
        self._chain = chain
        self._current_ua = current_ua
        self._history = self._word = 0
        self._blanked = False
        """The host has taken OE high since it last latched a word."""

    def shift(self, bits: str) -> Wave:
        """Clock in any number of bits, such as `"1011"`, the leftmost first. Nothing is latched."""
        if bits.strip("01"):
            raise InputError(f"bits are 0 or 1, not {bits!r}")
        self._history = (self._history << len(bits) | int(bits or "0", 2)) % 2**self._chain.stages
        changes: list[Change] = []
        t = 0
        for bit in bits:
            changes += _clock_in(bit, t, self.low)
            t += self.low + self.high
        return Wave((*changes, Change(t, CLK, 0)), t + self.low)

    def latch(self) -> Wave:
        """Pulse LE, so that the latches take what has been shifted in."""
        self._word, self._blanked = self._chain.word(self._history), False
        return _LATCH

    def write(self, word: int) -> Wave:
        """Shift and latch. Bit 0 is OUT0 of the chip nearest the host. OE stays as it is."""
        if not 0 <= word < 1 << self._chain.channels:
            raise InputError(f"{word:#x} does not fit {self._chain.channels} outputs")
        return self.shift(self._chain.frame(word)) + self.latch()

    def enable(self, on: bool = True) -> Wave:
        """Take OE low, which lets the latched outputs sink, or with `on` false high."""
        self._blanked = not on
        return Wave.hold(OE_LOW.bound, **{OE: int(not on)})

    def dim(self, duty: float, period: int = MS, periods: int = 1) -> Wave:
        """Pulse OE low for `duty` (0 to 1) of each period. Below 1 it leaves the outputs off."""
        if not 0 <= duty <= 1:
            raise InputError(f"a duty is between 0 and 1, not {duty:g}")
        on = round(duty * period)
        if 0 < on < OE_LOW.bound:
            raise InputError(
                f"a duty of {duty:g} has OE low for {format_time(on)}, under the minimum of "
                f"{format_time(OE_LOW.bound)}: choose a longer period"
            )
        if periods > 0:
            self._blanked = on < period
        levels = (Wave.hold(t, **{OE: level}) for level, t in enumerate((on, period - on)) if t)
        return Wave.join(levels) * periods

    def set_current(self, ma: float, channels: Sequence[int] | None = None) -> Wave:
        """An output is off or sinks what R-EXT sets. Channels count from 0, on through a chain."""
        if ma and not isclose(ma * 1000, self._current_ua, rel_tol=CURRENT_ACCURACY):
            raise InputError(
                f"an output sinks 0 mA or the {format_current(self._current_ua)} that R-EXT sets, "
                f"not {ma:g} mA: change r_ext, or use dim()"
            )
        outputs = range(self._chain.channels)
        chosen = set(outputs if channels is None else channels)
        if strays := chosen.difference(outputs):
            raise InputError(f"the outputs are 0 to {outputs[-1]}, not {min(strays)}")
        mask = sum(1 << channel for channel in chosen)
        # Outputs that OE has turned off must not come back with it.
        lit = 0 if self._blanked else self._word
        return self.write(lit | mask if ma else lit & ~mask) + self.enable()

    def off(self) -> Wave:
        return self.enable(False) + self.write(0)
