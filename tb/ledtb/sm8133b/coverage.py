"""Every frame and table entry, both sides of every timeout, and each fault in each state."""

from ledmodels import NS, US, Chip, Clock
from ledmodels.model import STATE_LATENCY
from ledmodels.trace import RESET
from ledtb.blocks.thermal import coverage as thermal
from ledtb.coverage import SIDES, Coverage

DATA = range(16)
SINKS = range(1, 8)
STATES = ("leds_off", "soft_start", "lit", "mid_frame")
FAULTS = ("dropout_i", "thermal_o", "ldo_oc_i")
RESETS = {RESET: "power", "resetb_i": "resetb"}
# Each group's bit in the LED ON and System registers, and its two maximum currents.
GROUPS = {"a": (8, 30, 15), "b": (4, 30, 15), "din7": (2, 150, 75)}
AC_LIMITS_NS = {
    "t_sck": 2000,
    "t_wh": 800,
    "t_wl": 800,
    "t_cs": 1000,
    "t_ch": 800,
    "t_cr": 1000,
    "t_ds": 600,
    "t_dh": 600,
}


class Sm8133bCoverage(Coverage):
    groups = {
        "frame": (*(f"{bits}_bits" for bits in range(9)), "long"),
        "mode": [f"{mode:X}H" for mode in range(16)],
        "at_limit": AC_LIMITS_NS,
        **{f"{group}_{ma}ma": DATA for group, (_, *maxima) in GROUPS.items() for ma in maxima},
        **dict.fromkeys(("grouping", "led_on", "system", "reset_0H", "reset_EH"), DATA),
        **{f"{name}_in": STATES for name in (*FAULTS, *RESETS.values())},
        **dict.fromkeys(("soft_start_timeout", "pump_timeout"), SIDES),
        **dict.fromkeys(("ldo_trip_timeout", "ldo_hold_timeout", "ldo_retry_timeout"), SIDES),
        "pump": ("boost", "fall_back"),
        "boosted_by": SINKS,
        "unused_in_dropout": SINKS,
        "ldo_strikes": range(1, 13),
        "ldo_released_by": ("0H", "EH", *RESETS.values()),
        "faults": ("two_at_once", "reset_during_one"),
        **thermal.GROUPS,
    }

    def __init__(self, chip: Chip, clock: Clock) -> None:
        super().__init__(chip, clock)
        self._clocks = 0
        self._sck_rose = self._pump_started = self._ldo_tripped = 0

    def sample(self) -> None:
        thermal.sample(self)
        self._sample_pins()
        self._sample_frame()
        self._sample_currents()
        self._sample_pump()
        self._sample_ldo()
        self._sample_faults()

    def _hit_timeout(self, group: str, cycles: int, setting: str) -> None:
        self.hit_side(group, cycles, self.clock.cycles(self.chip[setting] * US))

    def _cycles_since(self, t: int) -> int:
        return self.clock.cycle_at(self.t) - self.clock.cycle_at(t)

    def _sample_pins(self) -> None:
        began = {}
        if self.rose("en_i"):
            self._clocks, began["t_cr"] = 0, self.since["en_i"]
        elif self.fell("en_i"):
            began["t_ch"] = self._sck_rose
            self.hit("frame", "long" if self._clocks > 8 else f"{self._clocks}_bits")
        elif self.now["en_i"] and self.rose("sck_i"):
            began = {"t_sck": self._sck_rose, "t_wl": self.since["sck_i"]}
            began |= {"t_cs": self.since["en_i"], "t_ds": self.since["sda_i"]}
            self._clocks, self._sck_rose = self._clocks + 1, self.t
        elif self.fell("sck_i"):
            began["t_wh"] = self._sck_rose
        elif "sda_i" in self.changed:
            began["t_dh"] = self._sck_rose
        for rule, t in began.items():
            if self.t - t == AC_LIMITS_NS[rule] * NS:
                self.hit("at_limit", rule)

    def _sample_frame(self) -> None:
        now, before = self.now, self.before
        if self.fell("bits_o") and before["bits_o"] == 8 and now[RESET] and now["resetb_i"]:
            mode, data = divmod(before["frame_o"], 16)
            self.hit("mode", f"{mode:X}H")
            if mode in (0x0, 0xE):
                self.hit(f"reset_{mode:X}H", data)
                if before["ldo_strikes_o"] == 12:
                    self.hit("ldo_released_by", f"{mode:X}H")
            # A setting counts only while the sinks show it.
            elif now["led_ua_o"] and (group := {1: "grouping", 5: "led_on", 6: "system"}.get(mode)):
                self.hit(group, data)
            elif mode == 5 and data < 2:
                self.hit("led_on", data)

    def _sample_currents(self) -> None:
        now = self.now
        if self.fell("bits_o") and now["ready_o"] and now["grouping_o"] and not now["unused_i"]:
            for group, (bit, full_ma, half_ma) in GROUPS.items():
                if now["led_on_o"] & bit:
                    maximum_ma = half_ma if now["system_o"] & bit else full_ma
                    self.hit(f"{group}_{maximum_ma}ma", now[f"{group}_dimming_o"])

    def _sample_pump(self) -> None:
        now, before = self.now, self.before
        runs, ran = (ports["led_on_o"] > 1 and not ports["thermal_o"] for ports in (now, before))
        if runs and not ran:
            self._pump_started = self.t
        elif ran and not runs:
            cycles = self._cycles_since(self._pump_started)
            self._hit_timeout("soft_start_timeout", cycles, "t_ss_us")
        if "pump_mode_o" in self.changed:
            self.hit("pump", "boost" if now["pump_mode_o"] else "fall_back")
        if self.rose("pump_mode_o") and now["dropout_i"].bit_count() == 1:
            self.hit("boosted_by", now["dropout_i"].bit_length())
        if self.fell("dropout_i") and before["ready_o"]:
            self._hit_timeout("pump_timeout", self.cycles_held("dropout_i"), "t_pump_us")
            for sink in SINKS:
                if (before["dropout_i"] & before["unused_i"]) >> (sink - 1) & 1:
                    self.hit("unused_in_dropout", sink)

    def _sample_ldo(self) -> None:
        before = self.before
        if self.rose("ldo_tripped_o"):
            self._ldo_tripped = self.t
            self.hit("ldo_strikes", self.now["ldo_strikes_o"])
        if before["ldo_on_o"] and self.since["ldo_on_o"] < self.since["ldo_oc_i"]:
            if self.fell("ldo_oc_i"):
                self._hit_timeout("ldo_trip_timeout", self.cycles_held("ldo_oc_i"), "ldo_oc_us")
            elif self.rose("ldo_oc_i") and before["ldo_strikes_o"]:
                self._hit_timeout("ldo_hold_timeout", self.cycles_held("ldo_oc_i"), "ldo_oc_us")
        if self.fell("resetb_i") and before["ldo_tripped_o"]:
            cycles = self._cycles_since(self._ldo_tripped) + 1 + STATE_LATENCY
            self._hit_timeout("ldo_retry_timeout", cycles, "ldo_retry_us")

    def _sample_faults(self) -> None:
        faulty = any(self.before[fault] for fault in FAULTS)
        for fault in FAULTS:
            if self.rose(fault):
                self.hit(f"{fault}_in", self._state())
                if faulty:
                    self.hit("faults", "two_at_once")
        for pin, name in RESETS.items():
            if self.fell(pin):
                self.hit(f"{name}_in", self._state())
                if faulty:
                    self.hit("faults", "reset_during_one")
                if self.before["ldo_strikes_o"] == 12:
                    self.hit("ldo_released_by", name)

    def _state(self) -> str:
        before = self.before
        if before["bits_o"]:
            return "mid_frame"
        if before["ready_o"]:
            return "lit"
        return "soft_start" if before["led_on_o"] > 1 else "leds_off"
