"""Thermal shutdown with hysteresis."""

from ledmodels.chip import Parameter
from ledmodels.model import Model
from ledmodels.schedule import Timeout
from ledmodels.trace import TEMPERATURE

# Skewed bits can spoil one sample of the temperature, so a threshold needs two in a row.
SAMPLES = 2


def thermal_parameters(trip_c: int = 150, release_c: int = 135) -> dict[str, Parameter]:
    """The defaults are assumed for a datasheet that gives no threshold."""
    return {
        "t_trip_c": Parameter(trip_c, 100, 255),
        "t_release_c": Parameter(release_c, 85, 254, below="t_trip_c"),
    }


class Thermal:
    def __init__(self, model: Model) -> None:
        self._model = model
        ticks = SAMPLES * model.schedule.cycle
        self._too_hot = Timeout(model.schedule, ticks)
        self._cooled = Timeout(model.schedule, ticks)
        self._trip_c, self._release_c = model.chip["t_trip_c"], model.chip["t_release_c"]
        self.hot = False

    def react(self) -> None:
        model = self._model
        temperature = model.pin[TEMPERATURE]
        trips = self._too_hot.held(not self.hot and temperature >= self._trip_c)
        releases = self._cooled.held(self.hot and temperature <= self._release_c)
        hot = trips or (self.hot and not releases)
        if hot != self.hot:
            self.hot = hot
            model.command(f"thermal shutdown {'begins' if hot else 'ends'} at {temperature} C")
