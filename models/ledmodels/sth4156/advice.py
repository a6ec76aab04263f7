"""Why an STH4156 stays dark, flickers, or keeps its brightness."""

from ledmodels.blocks.pulse_count.advice import PulseCountAdviser
from ledmodels.sth4156.datasheet import DATA_MAX, SCALE_NAMES, WIRE, Address, Scale
from ledmodels.sth4156.splits import Splits
from ledmodels.units import format_time

# A waking high so many times as long as the burst's others was made apart from them.
WAKE_RATIO = 3
WAKE_EVEN_HIGHS = 3
EVEN = 1.25


class Sth4156Adviser(PulseCountAdviser):
    wire = WIRE
    sightings = (
        *PulseCountAdviser.sightings,
        *("wake_edge_counted", "address_without_data", "address_still_set"),
    )
    absences = (*PulseCountAdviser.absences, "low_current_mode", "data_missing")
    refusals = ("undefined_address", "undefined_data")
    dims_by = "a burst of 1 to 16 pulses"
    data_max = DATA_MAX

    def begin(self) -> None:
        super().begin()
        self._any_data = False
        self._splits = Splits()
        self._fused: str | None = None
        """The advice, if the last address looks like an address and its data."""

    def lost_step(self) -> None:
        self._address: Address | None = None
        self._scale: Scale | None = None
        self._low_unwritten = False
        self._addressed_at: int | None = None
        """While the address has had no data."""
        self._unheeded: int | None = None
        """A write that the present mode makes no use of."""
        self._scale_at = 0

    def woke(self, t: int) -> None:
        self.lost_step()
        self._address, self._scale = Address.ALL, Scale.MAX_20MA
        self._low_unwritten = True

    def burst(self, t: int, edges: int) -> None:
        if self.waking and len(self.waking_highs) > WAKE_EVEN_HIGHS:
            self._judge_wake(t, edges)
        self._splits.burst(t, self.ended, edges, self.waking)
        if edges in WIRE.prefixes:
            self._select(t, edges)
        elif edges <= DATA_MAX:
            self._write(t, edges)
        elif edges <= WIRE.prefixes[-1] + DATA_MAX:
            text = (
                f"{edges} edges are no command, but an address and its data with no pause would "
                f"add up to that: keep EN/SET high for {format_time(WIRE.timeout_max)} after each "
                f"burst. Data alone is 1 to {DATA_MAX} edges"
            )
            self.note(t, "pause_missing", self.lacks_pause(edges) or text)

    def conclude(self, t: int) -> None:
        super().conclude(t)
        if split := self._splits.found():
            self.note(split.t, "burst_split", split.explain("come with no address between them"))

    def conclude_commands(self, t: int) -> None:
        if self._addressed_at is not None and self._fused:
            self.note(self._addressed_at, "pause_missing", self._fused)
        elif self._addressed_at is not None and not self._any_data:
            text = (
                "an address is sent but never any data, so the brightness does not change: "
                f"after the pause, send a burst of 1 to {DATA_MAX}"
            )
            self.note(self._addressed_at, "data_missing", text)
        low_mode = self._scale == Scale.LOW_CURRENT
        if low_mode and self._unheeded is not None:
            text = (
                "a current is written in Low Current mode, which ignores addresses 1 to 3, so the "
                "brightness does not change: leave the mode with address 4 and data 1, 2 or 3"
            )
            self.note(self._unheeded, "low_current_mode", text)
        elif low_mode and self._low_unwritten:
            text = (
                "Low Current mode is chosen but its register is never written, and gives "
                "0 mA from reset, so the LEDs stay dark: write address 5"
            )
            self.note(self._scale_at, "low_current_mode", text)
        elif self._unheeded is not None:
            text = (
                "the Low Current register is written but its mode is never chosen, so the "
                "brightness does not change: send address 4 and data 4"
            )
            self.note(self._unheeded, "low_current_mode", text)

    def _judge_wake(self, t: int, edges: int) -> None:
        first, *others = self.waking_highs
        if max(others) > EVEN * min(others) + self.blur:
            return
        if first > WAKE_RATIO * (max(others) + self.blur):
            text = (
                f"EN/SET wakes the chip only {format_time(first)} before {edges - 1} pulses. The "
                f"waking edge counts too, so the chip reads {edges}. If {edges - 1} was meant, "
                f"send one pulse fewer, or wait {format_time(WIRE.timeout_max)} after waking"
            )
            self.note(t, "wake_edge_counted", text)

    def _select(self, t: int, edges: int) -> None:
        if self._addressed_at is not None and self._fused:
            self.note(self._addressed_at, "pause_missing", self._fused)
        elif self._addressed_at is not None and self._address is not None:
            text = (
                f"address {self._address:d} is followed by {edges} edges, which are another "
                f"address, so nothing is written and the brightness does not change: data is 1 to "
                f"{DATA_MAX} edges, never 0 or more"
            )
            self.note(self._addressed_at, "address_without_data", text)
        self._address, self._addressed_at = Address(edges - DATA_MAX), t
        self._fused = self.lacks_pause(edges)

    def _write(self, t: int, data: int) -> None:
        fresh, self._addressed_at = self._addressed_at is not None, None
        # The edge that only wakes the chip reads as data 1.
        self._any_data |= fresh or data > 1
        if self._address is None:
            return
        low_mode = self._scale == Scale.LOW_CURRENT
        if self._address != Address.MAX_CURRENT:
            to_low = self._address == Address.LOW_CURRENT
            self._low_unwritten &= not to_low
            if self._scale is not None:
                self._unheeded = None if to_low == low_mode else t
        elif data in SCALE_NAMES:
            if low_mode != (data == Scale.LOW_CURRENT):
                self._unheeded, self._scale_at = None, t
            self._scale = Scale(data)
        elif not fresh:
            text = (
                f"data {data} goes to Max Current, as address 4 stays selected, so the brightness "
                "does not change: send 17 edges (address 1) before a current"
            )
            self.note(t, "address_still_set", text)


ADVICE = Sth4156Adviser
