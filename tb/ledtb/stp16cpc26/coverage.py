"""Both readings of Table 7, both sides of Table 6, frame lengths, and heat and reset by state."""

from collections.abc import Mapping

from ledmodels import Chip, Clock
from ledtb.blocks.thermal import coverage as thermal
from ledtb.coverage import SIDES, Coverage
from ledtb.stp16cpc26.timing import LIMITS

READINGS = ("driven", "printed")
ROWS = ("rise_open", "rise_closed", "fall_enabled", "fall_disabled")
STATES = ("lit", "disabled", "latch_open", "mid_frame")


class Stp16cpc26Coverage(Coverage):
    groups = {
        **{f"table7_{reading}": ROWS for reading in READINGS},
        **{f"alone_{reading}": range(16) for reading in READINGS},
        **{f"frame_chain{chips}": ("empty", *SIDES) for chips in (1, 2, 16)},
        **dict.fromkeys(LIMITS, SIDES),
        "at_30mhz": ("chain1", "chain2", "chain16"),
        "with_clk_rise": ("sdi", "le_rise", "le_fall"),
        "overheats_while": STATES,
        "while_hot": ("shift", "latch", "enable"),
        "reset_while": (*STATES, "hot"),
        **thermal.GROUPS,
    }

    def __init__(self, chip: Chip, clock: Clock) -> None:
        super().__init__(chip, clock)
        self._reading = READINGS[chip["table7_literal"]]
        self._table7 = f"table7_{self._reading}"
        self._clocks = 0
        self._last_rise: int | None = None

    def sample(self) -> None:
        changed = self.changed
        if "rst_ni" in changed and self.fell("rst_ni"):
            self._hit_each("reset_while", self._states())
            self._clocks = 0
        if not self.now["rst_ni"]:
            return
        thermal.sample(self)
        if self.now["thermal_o"]:
            self._sample_heat()
        if "out_o" in changed and (out := self.now["out_o"]).bit_count() == 1:
            self.hit(f"alone_{self._reading}", (out.bit_length() - 1) % 16)
        # CLK comes last, as the others are timed from the rise before this instant.
        if "sdi_i" in changed:
            self._time("sdi_hold", self._last_rise)
        if "le_i" in changed:
            self._sample_le()
        if "oe_ni" in changed and self.rose("oe_ni"):
            self._time("oe_low", self.since["oe_ni"])
        if self.rose("sclk_i"):
            self._sample_clk_rise()
        elif self.fell("sclk_i"):
            self.hit(self._table7, "fall_disabled" if self.now["oe_ni"] else "fall_enabled")
            self._time("clk_high", self._last_rise)

    def _hit_each(self, group: str, conditions: Mapping[str, object]) -> None:
        for name in self.groups[group]:
            if conditions[str(name)]:
                self.hit(group, name)

    def _states(self) -> dict[str, object]:
        before = self.before
        return {
            "lit": before["out_o"],
            "disabled": before["oe_ni"],
            "latch_open": before["le_i"],
            "mid_frame": self._clocks,
            "hot": before["thermal_o"],
        }

    def _sample_heat(self) -> None:
        if self.rose("thermal_o"):
            self._hit_each("overheats_while", self._states())
        shift, latch, enable = self.rose("sclk_i"), self.rose("le_i"), self.fell("oe_ni")
        self._hit_each("while_hot", {"shift": shift, "latch": latch, "enable": enable})

    def _sample_le(self) -> None:
        self._time("le_hold", self._last_rise)
        if self.fell("le_i"):
            self._time("le_high", self.since["le_i"])
            group = f"frame_chain{self.chip['chain']}"
            if not self._clocks:
                self.hit(group, "empty")
            elif self._reading == "driven":
                self.hit_side(group, self._clocks, self.chip.channels)
            self._clocks = 0

    def _sample_clk_rise(self) -> None:
        if not self.now["oe_ni"]:
            self.hit(self._table7, "rise_open" if self.now["le_i"] else "rise_closed")
        if "sdi_i" in self.changed:
            self.hit("with_clk_rise", "sdi")
        if "le_i" in self.changed:
            self.hit("with_clk_rise", "le_rise" if self.now["le_i"] else "le_fall")
        self._time("clk_period", self._last_rise)
        self._time("sdi_setup", self.since["sdi_i"])
        self._time("le_setup", self.since["le_i"])
        if self._last_rise == self.t - 33_333:
            self.hit("at_30mhz", f"chain{self.chip['chain']}")
        self._clocks += 1
        self._last_rise = self.t

    def _time(self, rule: str, start: int | None) -> None:
        """One of Table 6's, which ends at this instant."""
        if start is not None:
            self.hit_side(rule, self.t - start, LIMITS[rule])
