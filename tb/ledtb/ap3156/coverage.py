"""Every table entry on each channel, every row of the instruction table, and the supply faults."""

from ledmodels.trace import RESET
from ledtb.blocks.power_stage import coverage as power_stage
from ledtb.blocks.pulse_count import coverage as pulse_count
from ledtb.blocks.thermal import coverage as thermal
from ledtb.coverage import Coverage

CHANNELS = range(1, 7)
LEVELS = range(1, 33)
MODES = {1: "20ma", 2: "low", 3: "25ma"}
LOW_LEVELS = (1, 2, 3, 4, 5, "above_5")
OVER_32 = ("soft_reset", "null", "reserved")
FAULTS = ("uvlo_o", "ovp_o")


class Ap3156Coverage(Coverage):
    groups = {
        **{f"ch{n}_{scale}": LEVELS for n in CHANNELS for scale in ("20ma", "25ma")},
        **{f"ch{n}_low": LOW_LEVELS for n in CHANNELS},
        "first_sequence": range(1, 64),
        "group_written": range(10, 22),
        "frequency_khz": (500, 1000, 2000),
        "mode": [f"{a}_to_{b}" for a in MODES.values() for b in MODES.values()],
        "reserved_data": (4, 5, 6, 7, 8, 9, "low_level"),
        "instruction_dropped_by": (*OVER_32, "shutdown"),
        "soft_start_after": ("mode", "pump", "uvlo"),
        "ovp_with_pump": ("0", "1", "2"),
        **{f"{fault}_in": power_stage.STATES for fault in FAULTS},
        **pulse_count.GROUPS,
        **power_stage.GROUPS,
        **thermal.GROUPS,
    }

    def sample(self) -> None:
        for block in (pulse_count, power_stage, thermal):
            block.sample(self)
        if not self.now[RESET]:
            return
        self._sample_protections()
        if self.fell("edges_o"):
            self._sample_sequence(self.before["instruction_o"], self.before["edges_o"])
        if "led_ua_o" in self.changed or self.fell("edges_o"):
            self._sample_levels()

    def _sample_protections(self) -> None:
        for fault in FAULTS:
            if self.rose(fault):
                self.hit(f"{fault}_in", power_stage.state(self))
        if self.rose("ovp_o"):
            self.hit("ovp_with_pump", self.now["pump_mode_o"])
        if self.rose("ready_o"):
            signals = {"mode_o": "mode", "pump_mode_o": "pump", "uvlo_o": "uvlo"}
            cause = max(
                ("shutdown_o", "thermal_o", "short_o", *signals), key=self.since.__getitem__
            )
            if cause in signals:
                self.hit("soft_start_after", signals[cause])

    def _sample_sequence(self, instruction: int, edges: int) -> None:
        now = self.now
        if now["shutdown_o"]:
            if instruction:
                self.hit("instruction_dropped_by", "shutdown")
        elif not instruction:
            self.hit("first_sequence", edges)
        elif edges > 32:
            self.hit("instruction_dropped_by", OVER_32[min(edges, 35) - 33])
        elif instruction >= 10:
            if MODES[now["mode_o"]] == "low" and edges > 5:
                self.hit("reserved_data", "low_level")
            else:
                self.hit("group_written", instruction)
        elif instruction < 8 or edges > 3:
            self.hit("reserved_data", instruction)
        elif instruction == 8:
            self.hit("frequency_khz", now["pump_khz_o"])
        else:
            self.hit("mode", f"{MODES[self.before['mode_o']]}_to_{MODES[now['mode_o']]}")

    def _sample_levels(self) -> None:
        """An entry counts only while its sink shows it."""
        now = self.now
        if not now["ready_o"] or any(now[port] for port in ("unused_i", "disabled_o", "uvlo_o")):
            return
        if now["thermal_o"] or now["short_o"] or "mode_o" in self.changed:
            return
        mode = MODES[now["mode_o"]]
        for n in CHANNELS:
            level = now["level_o"] >> 6 * (n - 1) & 63
            self.hit(f"ch{n}_{mode}", "above_5" if mode == "low" and level > 5 else level)
