"""Six current sinks behind a 1X/1.5X/2X pump, with their protections: STH4156 and AP3156."""

from collections.abc import Sequence
from functools import lru_cache

from ledmodels.blocks.pump import Pump, PumpMode
from ledmodels.blocks.thermal import Thermal
from ledmodels.model import Model
from ledmodels.schedule import Lag, Timeout
from ledmodels.trace import pack_currents
from ledmodels.units import US

CHANNELS = 6
ALL_CHANNELS = (1 << CHANNELS) - 1
COMPARATORS = {"dropout_i": CHANNELS, "unused_i": CHANNELS, "vout_short_i": 1}


@lru_cache(maxsize=64)
def _packed(wanted_ua: tuple[int, ...], enabled: int) -> int:
    """The same at nearly every reaction."""
    return pack_currents(ua * (enabled >> n & 1) for n, ua in enumerate(wanted_ua))


class PowerStage:
    def __init__(self, model: Model, open_holds_2x: bool = False) -> None:
        """With `open_holds_2x` a disabled sink keeps asking for 2X, whatever is written."""
        self._model = model
        self._open_holds_2x = open_holds_2x
        schedule = model.schedule
        self._thermal = Thermal(model)
        self._pump = Pump(model, top=PumpMode.X2)
        self.soft_start = Timeout(schedule, schedule.ticks(model.chip["t_ss_us"] * US))
        self._shorted = Lag(schedule, 0)
        self._unused = Lag(schedule, 0)
        self._starved = Lag(schedule, 0)
        self._restart = Lag(schedule, True)
        self._climbing = Lag(schedule, False)
        self._starved_throughout = ALL_CHANNELS
        self._disabled = 0

    @property
    def pump_mode(self) -> PumpMode:
        return self._pump.mode

    def react(self, awake: bool, light: bool, wanted_ua: Sequence[int], written: bool) -> None:
        """`written` is of this cycle; the others are as they were before it.

        Without `light` the sinks are dark, and a soft start follows its return.
        """
        pin = self._model.pin
        starved = self._starved.follow(pin["dropout_i"] and pin["dropout_i"] & self._lit(wanted_ua))
        restart = self._restart.value
        healthy = self._healthy
        self.soft_start.held(light and healthy)

        at_top = self._pump.mode == self._pump.top
        wants_more = self._climbing.follow(self._held and not at_top) or starved != 0
        lasted = self._pump.react(wants_more, restart)
        self._starved_throughout &= starved
        if lasted and at_top:
            self._disable(self._starved_throughout)
        if lasted or restart or not wants_more:
            self._starved_throughout = ALL_CHANNELS
        self._restart.follow((written and not self._held) or not (awake and healthy))
        if not awake:
            self._disabled = 0

        self._thermal.react()
        self._unused.follow(pin["unused_i"])
        if self._shorted.follow(pin["vout_short_i"]) < pin["vout_short_i"]:
            self._model.command("VOUT is shorted: the pump stops")

    def outputs(self, light: bool, wanted_ua: Sequence[int]) -> dict[str, int]:
        enabled = self._enabled() if light and self._healthy else 0
        return {
            "led_ua_o": _packed(tuple(wanted_ua), enabled),
            "pump_mode_o": int(self._pump.mode),
            "ready_o": int(self.soft_start.elapsed),
            "disabled_o": self._disabled,
            "thermal_o": int(self._thermal.hot),
            "short_o": self._shorted.value,
        }

    @property
    def _healthy(self) -> bool:
        return not self._thermal.hot and not self._shorted.value

    @property
    def _held(self) -> bool:
        return self._open_holds_2x and self._disabled != 0

    def _enabled(self) -> int:
        if not self.soft_start.elapsed:
            return 0
        return ALL_CHANNELS & ~self._unused.value & ~self._disabled

    def _lit(self, wanted_ua: Sequence[int]) -> int:
        return self._enabled() & sum(1 << n for n, ua in enumerate(wanted_ua) if ua)

    def _disable(self, channels: int) -> None:
        self._disabled |= channels
        for n in range(CHANNELS):
            if channels >> n & 1:
                self._model.command(f"D{n + 1} is still in dropout in 2X: disabled as open")
