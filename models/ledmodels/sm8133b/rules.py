"""The AC Characteristics. They hold only while EN is high, so SCK and SDA may serve other chips."""

from collections.abc import Mapping

from ledmodels.findings import Findings, Limit
from ledmodels.rules import Rules
from ledmodels.sm8133b import datasheet
from ledmodels.sm8133b.datasheet import FRAME_BITS
from ledmodels.units import NS

MISSED = "the chip may miss a clock and ignore the frame"
WRONG_BIT = "the chip may read the wrong bit"

PERIOD = Limit("t_sck", "SCK cycle of", "min", datasheet.T_SCK, MISSED)
HIGH = Limit("t_wh", "SCK high for", "min", datasheet.T_WH, MISSED)
LOW = Limit("t_wl", "SCK low for", "min", datasheet.T_WL, MISSED)
EN_SETUP = Limit("t_cs", "EN set up for", "min", datasheet.T_CS, "the chip may miss the first bit")
EN_HOLD = Limit("t_ch", "EN held for", "min", datasheet.T_CH, "the chip may miss the last bit")
RECOVERY = Limit(
    "t_cr", "EN low for", "min", datasheet.T_CR, "two frames may read as one, losing the second"
)
DATA_SETUP = Limit("t_ds", "SDA set up for", "min", datasheet.T_DS, WRONG_BIT)
DATA_HOLD = Limit("t_dh", "SDA held for", "min", datasheet.T_DH, WRONG_BIT)

# Assumed, as the datasheet gives no figure: some part cannot tell the order of two edges closer
# than this. It is just over a cycle of the core's slowest clock.
RACE = 350 * NS
EXTRA_BIT = "the chip may take that edge for the first bit"
CLOCK_BEFORE = Limit("sck_before_en", "EN rises with SCK high for", "min", RACE, EXTRA_BIT, True)
RESET_LOW = Limit("resetb_low", "RESETB low for", "min", RACE, "the chip may not reset", True)
RESET_RECOVERY = Limit(
    "reset_recovery", "reset over before a clock for", "min", RACE, "the chip may miss it", True
)


def short_frame(clocks: int) -> str:
    hint = "" if clocks else " (EN is active high, unlike most chip selects)"
    return f"EN falls after {clocks} of {FRAME_BITS} bits: the frame is ignored{hint}"


class Sm8133bRules(Rules):
    # As the chip takes them: a clock edge meets the new levels of the others.
    pins = ("resetb_i", "sda_i", "en_i", "sck_i")
    limits = (
        *(PERIOD, HIGH, LOW, EN_SETUP, EN_HOLD, RECOVERY, DATA_SETUP, DATA_HOLD),
        *(CLOCK_BEFORE, RESET_LOW, RESET_RECOVERY),
    )
    untimed = ("short_frame",)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._clocks = 0
        self._last_rise = 0
        self._bit_read_at: int | None = None
        self._whole = False
        """The frame began within the trace, and no reset has cut it."""
        self._released_at: int | None = None
        """When a reset ended, until the first clock after it."""

    def lead_in(self, levels: Mapping[str, int]) -> int:
        """Or a core that starts with the trace could miss a clock at its very beginning."""
        return RACE if levels["en_i"] else 0

    def begin(self, levels: Mapping[str, int]) -> None:
        super().begin(levels)
        if levels["resetb_i"]:
            self.findings.assumptions.append(
                "the pins do not show what was sent before the start: "
                "the chip is assumed to be in standby, with every register at 0"
            )
        if levels["en_i"]:
            self.findings.assumptions.append(
                "EN is high at the start, in mid-frame: the first clock seen is assumed to be "
                f"the frame's first, and with fewer than {FRAME_BITS} the frame is left out"
            )

    def reset_edge(self, t: int) -> None:
        self._clocks, self._whole, self._released_at = 0, False, t

    def edge(self, t: int, pin: str, level: int) -> None:
        if pin == "resetb_i":
            self.reset_edge(t)
            if level and not self.in_reset:
                self.measure(RESET_LOW, t, self.age(pin, t))
        elif pin == "sda_i":
            if self._bit_read_at is not None:
                self.measure(DATA_HOLD, t, t - self._bit_read_at)
            self._bit_read_at = None
        elif pin == "en_i" and level:
            self._clocks, self._whole, self.frame_began = 0, self._listening, t
            self._measure_if_listening(RECOVERY, t, self.age(pin, t))
            if self.level["sck_i"]:
                self._measure_if_listening(CLOCK_BEFORE, t, self.age("sck_i", t))
        elif pin == "en_i":
            self._frame_ended(t)
        elif self.level["en_i"] and self._listening:
            self._clock_edge(t, level)
        elif level and self._clocks == FRAME_BITS - 1 and self.age("en_i", t) == 0:
            # The clock that would have completed the frame.
            self.measure(EN_HOLD, t, 0)

    def end(self, t: int) -> None:
        if self.level["en_i"]:
            self.findings.assumptions.append(
                f"the trace ends in mid-frame, after {self._clocks} clock(s): "
                "a frame acts only when EN falls, so this one is left out"
            )

    @property
    def _listening(self) -> bool:
        return bool(self.level["resetb_i"]) and not self.in_reset

    def _measure_if_listening(self, limit: Limit, t: int, measured: int | None) -> None:
        if self._listening:
            self.measure(limit, t, measured)

    def _clock_edge(self, t: int, level: int) -> None:
        # A low that began before the frame has at least EN's set-up time, and a high is no clock.
        began, opened = (self.last_edge.get(pin, self.start) for pin in ("sck_i", "en_i"))
        if self._clocks or (level and began > opened):
            self.measure(LOW if level else HIGH, t, self.age("sck_i", t))
        if not level:
            return
        if self._released_at is not None:
            self.measure(RESET_RECOVERY, t, t - self._released_at)
            self._released_at = None
        if self._clocks:
            self.measure(PERIOD, t, t - self._last_rise)
        else:
            self.measure(EN_SETUP, t, self.age("en_i", t))
        if self._clocks < FRAME_BITS:
            self.measure(DATA_SETUP, t, self.age("sda_i", t))
            self._bit_read_at = t
        self._clocks, self._last_rise = self._clocks + 1, t

    def _frame_ended(self, t: int) -> None:
        if self._clocks:
            self._measure_if_listening(EN_HOLD, t, t - self._last_rise)
        if self._whole and self._clocks < FRAME_BITS:
            self.findings.report(t, "short_frame", short_frame(self._clocks), self.frame_began)
