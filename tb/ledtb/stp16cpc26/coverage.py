"""Both readings of Table 7, both sides of Table 6, frame lengths, and heat and reset by state."""

from collections.abc import Iterator, Mapping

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
        self._clocks = 0
        self._last_rise: int | None = None

    def sample(self) -> None:
        if self.fell("rst_ni"):
            self._hit_each("reset_while", self._states())
            self._clocks = 0
        if not self.now["rst_ni"]:
            return
        thermal.sample(self)
        if self.rose("thermal_o"):
            self._hit_each("overheats_while", self._states())
        if self.now["thermal_o"]:
            shift, latch, enable = self.rose("sclk_i"), self.rose("le_i"), self.fell("oe_ni")
            self._hit_each("while_hot", {"shift": shift, "latch": latch, "enable": enable})
        self._sample_table7()
        self._sample_frame()
        for rule, measured in self._times():
            self.hit_side(rule, measured, LIMITS[rule])
            if rule == "clk_period" and measured == 33_333:
                self.hit("at_30mhz", f"chain{self.chip['chain']}")
        if self.rose("sclk_i"):
            self._last_rise = self.t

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

    def _sample_table7(self) -> None:
        now, out = self.now, self.now["out_o"]
        rise, fall = self.rose("sclk_i") and not now["oe_ni"], self.fell("sclk_i")
        rows = {
            "rise_open": rise and now["le_i"],
            "rise_closed": rise and not now["le_i"],
            "fall_enabled": fall and not now["oe_ni"],
            "fall_disabled": fall and now["oe_ni"],
        }
        self._hit_each(f"table7_{self._reading}", rows)
        if "out_o" in self.changed and out.bit_count() == 1:
            self.hit(f"alone_{self._reading}", (out.bit_length() - 1) % 16)

    def _sample_frame(self) -> None:
        if self.fell("le_i"):
            group = f"frame_chain{self.chip['chain']}"
            if not self._clocks:
                self.hit(group, "empty")
            elif self._reading == "driven":
                self.hit_side(group, self._clocks, self.chip.channels)
            self._clocks = 0
        if self.rose("sclk_i"):
            self._clocks += 1
            edges = {
                "sdi": "sdi_i" in self.changed,
                "le_rise": self.rose("le_i"),
                "le_fall": self.fell("le_i"),
            }
            self._hit_each("with_clk_rise", edges)

    def _times(self) -> Iterator[tuple[str, int]]:
        """Each time of Table 6 that ends at this instant."""
        rise = self.rose("sclk_i")
        for rule, ended, start in (
            ("clk_period", rise, self._last_rise),
            ("clk_high", self.fell("sclk_i"), self._last_rise),
            ("sdi_setup", rise, self.since["sdi_i"]),
            ("sdi_hold", "sdi_i" in self.changed, self._last_rise),
            ("le_high", self.fell("le_i"), self.since["le_i"]),
            ("le_setup", rise, self.since["le_i"]),
            ("le_hold", "le_i" in self.changed, self._last_rise),
            ("oe_low", self.rose("oe_ni"), self.since["oe_ni"]),
        ):
            if ended and start is not None:
                yield rule, self.t - start
