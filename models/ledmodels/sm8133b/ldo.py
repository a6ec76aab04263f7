"""The LDO's overcurrent cycle: trip, wait, restart, and stop for good at the twelfth in a row."""

from ledmodels.model import Model
from ledmodels.schedule import Timeout
from ledmodels.sm8133b.datasheet import LDO_STRIKES
from ledmodels.units import US


class Ldo:
    def __init__(self, model: Model) -> None:
        self._model = model
        schedule = model.schedule
        detection = schedule.ticks(model.chip["ldo_oc_us"] * US)
        self._overload = Timeout(schedule, detection)
        self._healthy = Timeout(schedule, detection)
        self._retry = Timeout(schedule, schedule.ticks(model.chip["ldo_retry_us"] * US))
        self._strikes = 0
        self._on = self._tripped = False

    def react(self, enabled: bool, reset: bool) -> None:
        """`enabled` and `reset` are of this cycle."""
        model = self._model
        on, overcurrent = self._on, model.pin["ldo_oc_i"]
        trips = self._overload.held(on and overcurrent)
        holds = self._healthy.held(on and not overcurrent)
        restarts = self._retry.held(self._tripped and self._strikes < LDO_STRIKES)
        if reset:
            self._strikes, self._tripped = 0, False
        elif trips:
            self._strikes, self._tripped = self._strikes + 1, True
            until = "a reset" if self._strikes == LDO_STRIKES else "its restart"
            model.command(f"LDO overcurrent {self._strikes} of {LDO_STRIKES}: off until {until}")
        elif restarts:
            self._tripped = False
            model.command("LDO may restart")
        elif holds:
            self._strikes = 0
        self._on = enabled and not self._tripped

    def outputs(self) -> dict[str, int]:
        return {
            "ldo_on_o": int(self._on),
            "ldo_tripped_o": int(self._tripped),
            "ldo_strikes_o": self._strikes,
        }
