"""Each mode's two kinds of dimming, both sides of every timeout, and faults crossed with states."""

from ledmodels import NS, US, Chip, Clock, S
from ledmodels.trace import RESET
from ledtb.blocks.thermal import coverage as thermal
from ledtb.coverage import SIDES, Coverage
from ledtb.ktd3156.sequence import STRINGS, THRESHOLD

STATES = ("shutdown", "analog", "22khz", "direct")
FAULTS = ("sink_high_i", "ovp_i", "thermal_o", "short_o", "uvlo_o")
LEVELS = ("low", "high")


class Ktd3156Coverage(Coverage):
    groups = {
        **{f"mode_{mode}": ("analog", "pwm") for mode in THRESHOLD},
        **{f"threshold_{mode}": SIDES for mode in THRESHOLD},
        "change_over": ("to_pwm", "to_analog"),
        "input": ("too_slow", "100hz", "between", "30khz", "too_fast"),
        "phases": STRINGS,
        **{f"{name}_{level}": SIDES for name in ("glitch", "hold") for level in LEVELS},
        "off_timeout": SIDES,
        "fault_timeout": SIDES,
        **dict.fromkeys(("shorted", "open", "unused_at_ovp"), STRINGS),
        **{f"{fault}_in": STATES for fault in FAULTS},
        "faults": ("two_at_once", "reset_during_one"),
        "cleared_by": ("shutdown", "reset"),
        "reset_in": STATES,
        **thermal.GROUPS,
    }

    def __init__(self, chip: Chip, clock: Clock) -> None:
        super().__init__(chip, clock)
        self._rose_at: int | None = None
        self._sink_high_from = dict.fromkeys(STRINGS, 0)

    def sample(self) -> None:
        if "led_ua_o" in self.changed:
            self._sample_dimming()
            if len(self.changed) == 1:
                return
        if "pwm_i" in self.changed:
            self._sample_level()
        if self.rose("pwm_i"):
            self._sample_period()
        if "analog_o" in self.changed and self.before["mean_ua_o"] and self.now["mean_ua_o"]:
            self.hit("change_over", "to_analog" if self.now["analog_o"] else "to_pwm")
        if not self.changed.isdisjoint(("sink_high_i", "fault_o", "ovp_i")):
            self._sample_strings()
        self._sample_faults()
        thermal.sample(self)

    @property
    def _state(self) -> str:
        before = self.before
        if before["shutdown_o"]:
            return "shutdown"
        if before["analog_o"]:
            return "analog"
        return "direct" if before["mode_o"] & 1 else "22khz"

    def _cycles(self, setting: str, unit: int = US) -> int:
        return self.clock.cycles(self.chip[setting] * unit)

    def _sample_dimming(self) -> None:
        now = self.now
        if now["led_ua_o"] and now["enabled_o"]:
            self.hit(f"mode_{now['mode_o'] + 1}", "analog" if now["analog_o"] else "pwm")
            if self._state == "22khz":
                self.hit("phases", now["enabled_o"].bit_count())

    def _sample_level(self) -> None:
        level, cycles = LEVELS[self.before["pwm_i"]], self.cycles_held("pwm_i")
        self.hit_side(f"glitch_{level}", cycles, self._cycles("t_glitch_ns", NS))
        self.hit_side(f"hold_{level}", cycles, self._cycles("t_hold_us"))
        if level == "low":
            self.hit_side("off_timeout", cycles, self._cycles("t_off_us"))

    def _sample_period(self) -> None:
        began, self._rose_at = self._rose_at, self.t
        if began is None:
            return
        hz = round(S / (self.t - began))
        between = "too_slow" if hz < 100 else "too_fast" if hz > 30_000 else "between"
        self.hit("input", {100: "100hz", 30_000: "30khz"}.get(hz, between))
        period = self.clock.cycle_after(self.t) - self.clock.cycle_after(began)
        mode = self.now["mode_i"] + 1
        high = period - self.cycles_held("pwm_i")
        self.hit_side(f"threshold_{mode}", high, int(period * THRESHOLD[mode]))

    def _sample_strings(self) -> None:
        now, before, cycle = self.now, self.before, self.clock.cycle_after(self.t)
        for string in STRINGS:
            bit = 1 << (string - 1)
            if now["sink_high_i"] & ~before["sink_high_i"] & bit:
                self._sink_high_from[string] = cycle
            if before["sink_high_i"] & ~now["sink_high_i"] & bit:
                lasted = cycle - self._sink_high_from[string]
                self.hit_side("fault_timeout", lasted, self._cycles("t_fault_us"))
            if now["fault_o"] & ~before["fault_o"] & bit:
                if now["sink_high_i"] & bit and not now["ovp_i"]:
                    self.hit("shorted", string)
                if now["sink_low_i"] & ~now["sink_high_i"] & bit:
                    self.hit("open", string)
            if self.rose("ovp_i") and now["sink_low_i"] & now["unused_i"] & bit:
                self.hit("unused_at_ovp", string)

    def _sample_faults(self) -> None:
        before = self.before
        for fault in self.changed.intersection(FAULTS):
            if self.rose(fault):
                self.hit(f"{fault}_in", self._state)
                if any(before[other] for other in FAULTS):
                    self.hit("faults", "two_at_once")
        if self.fell("fault_o"):
            self.hit("cleared_by", "shutdown" if self.now[RESET] else "reset")
        if self.fell(RESET):
            self.hit("reset_in", self._state)
            if any(before[fault] for fault in FAULTS):
                self.hit("faults", "reset_during_one")
