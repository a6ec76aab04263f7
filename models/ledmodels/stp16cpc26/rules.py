"""Table 6's limits, and frames too short for their chain."""

from __future__ import annotations

from collections.abc import Mapping

from ledmodels.chip import Chip
from ledmodels.findings import Findings
from ledmodels.rules import Rules
from ledmodels.stp16cpc26.chain import Chain, was_running
from ledmodels.stp16cpc26.datasheet import (
    CLK,
    CLK_HIGH,
    CLK_PERIOD,
    LE,
    LE_HIGH,
    LE_HOLD,
    LE_SETUP,
    OE,
    OE_LOW,
    SDI,
    SDI_HOLD,
    SDI_SETUP,
)


class Stp16cpc26Rules(Rules):
    # CLK after SDI and LE: a change at the instant of its rise has no set-up time.
    pins = (SDI, LE, CLK, OE)
    limits = (CLK_PERIOD, CLK_HIGH, SDI_SETUP, SDI_HOLD, LE_HIGH, LE_SETUP, LE_HOLD, OE_LOW)
    untimed = ("short_frame", "sdo_mismatch")
    # Section 6: "LE and OE have pull-down and pull-up connection respectively".
    pulls = {LE: 0, OE: 1}

    def __init__(self, findings: Findings, chain: Chain) -> None:
        super().__init__(findings)
        self._chain = chain
        self._last_rise: int | None = None
        self._clocks = 0
        """Since LE last fell: only then is a frame over, as the latch is transparent."""
        self._latch_closed: int | None = None
        self._first_frame = True
        self._joined_mid_frame = False

    @classmethod
    def for_chip(cls, chip: Chip, findings: Findings) -> Stp16cpc26Rules:
        return cls(findings, Chain(chip))

    def begin(self, levels: Mapping[str, int]) -> None:
        super().begin(levels)
        if not levels[OE]:
            self.findings.assumptions.append(
                "OE is low at the start, so outputs may be on already: the shift register and "
                "the latch are assumed to hold 0"
            )

    def edge(self, t: int, pin: str, level: int) -> None:
        if pin == CLK:
            if level:
                self._clock_rose(t)
            else:
                self.measure(CLK_HIGH, t, self.age(CLK, t))
        elif pin == SDI:
            self.measure(SDI_HOLD, t, self._since_rise(t))
        elif pin == LE:
            self.measure(LE_HOLD, t, self._since_rise(t))
            if not level:
                self.measure(LE_HIGH, t, self.age(LE, t))
                self._frame_ended(self.last_edge.get(LE, t))
                self._latch_closed = t
        elif level:
            self.measure(OE_LOW, t, self.age(OE, t))

    def end(self, t: int) -> None:
        if self._last_rise is None or not self._clocks:
            return
        if not self.level[LE]:
            self.findings.assumptions.append(
                f"the trace ends in mid-frame, after clock {self._clocks}: these bits are not "
                "latched, and nothing is assumed of what follows"
            )
        elif LE in self.last_edge and self.last_edge[LE] >= self._last_rise:
            # A chip select that idles high.
            self._frame_ended(self.last_edge[LE])

    def in_step_since(self) -> int:
        return self.start if self._latch_closed is None else self._latch_closed

    def _since_rise(self, t: int) -> int | None:
        return None if self._last_rise is None else t - self._last_rise

    def _clock_rose(self, t: int) -> None:
        period = self._since_rise(t)
        self.measure(CLK_PERIOD, t, period)
        self.measure(SDI_SETUP, t, self.age(SDI, t))
        self.measure(LE_SETUP, t, self.age(LE, t))
        self._last_rise = t
        if not self._clocks:
            self.frame_began = t
        self._clocks += 1
        if self._first_frame and self._clocks == 2 and period:
            self._joined_mid_frame = was_running(t, period)

    def _frame_ended(self, t: int) -> None:
        # A host whose clock idles high makes one rise as it sets its pins up.
        parked = self._first_frame and self._clocks == 1 and self.level[CLK]
        if self._chain.is_short(self._clocks):
            if self._joined_mid_frame:
                self.findings.assumptions.append(
                    "CLK is running at the start, so the first frame is assumed to have begun "
                    "before the trace did: the bits not seen are taken as 0"
                )
            elif self._chain.chips > 1 and not parked:
                self.refused(t, "short_frame", self._chain.shortfall(self._clocks))
        self._clocks = 0
        self._first_frame = self._joined_mid_frame = False
