"""Shorted and open strings, and the conditions that darken every channel."""

from ledmodels.blocks.thermal import Thermal
from ledmodels.ktd3156.datasheet import ALL_CHANNELS, CHANNELS
from ledmodels.model import Model
from ledmodels.schedule import Lag, Timeout
from ledmodels.units import US, format_time


class Protection:
    def __init__(self, model: Model) -> None:
        self._model = model
        schedule = model.schedule
        self._delay = model.chip["t_fault_us"] * US
        self._timers = [Timeout(schedule, schedule.ticks(self._delay)) for _ in range(CHANNELS)]
        self._timed = 0
        self._thermal = Thermal(model)
        self._unused = Lag(schedule, 0)
        self._shorted = self._locked_out = 0
        self.faults = 0

    @property
    def in_use(self) -> int:
        return ALL_CHANNELS & ~(self._unused.value | self.faults)

    def enabled(self, awake: bool) -> int:
        stopped = self._thermal.hot or self._shorted or self._locked_out
        return self.in_use if awake and not stopped else 0

    def react(self, awake: bool) -> None:
        model, pin = self._model, self._model.pin
        enabled = self.enabled(awake)
        high = enabled & pin["sink_high_i"]
        if high or self._timed:
            self._timed = high
            lasted = [timer.held(high >> n & 1) << n for n, timer in enumerate(self._timers)]
            self._disable(sum(lasted), f"over 8.5 V for {format_time(self._delay)}", "shorted")
        if pin["ovp_i"]:
            self._disable(enabled & pin["sink_low_i"], "near ground at OVP", "open")

        self._thermal.react()
        self._unused.follow(pin["unused_i"])
        if pin["vout_short_i"] > self._shorted:
            model.command("VOUT is shorted: the boost stops")
        if pin["uvlo_i"] > self._locked_out:
            model.command("under-voltage lockout: the boost stops")
        self._shorted, self._locked_out = pin["vout_short_i"], pin["uvlo_i"]

    def outputs(self) -> dict[str, int]:
        return {
            "fault_o": self.faults,
            "thermal_o": int(self._thermal.hot),
            "short_o": self._shorted,
            "uvlo_o": self._locked_out,
        }

    def _disable(self, channels: int, symptom: str, cause: str) -> None:
        self.faults |= channels
        for n in range(CHANNELS):
            if channels >> n & 1:
                self._model.command(f"S{n + 1} is {symptom}: disabled as {cause}")
