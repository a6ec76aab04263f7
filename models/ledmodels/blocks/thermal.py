"""Thermal shutdown with hysteresis."""

from ledmodels.chip import Parameter
from ledmodels.model import Model
from ledmodels.trace import TEMPERATURE


def thermal_parameters(trip_c: int = 150, release_c: int = 135) -> dict[str, Parameter]:
    """The defaults are assumed for a datasheet that gives no threshold."""
    return {"t_trip_c": Parameter(trip_c, 100, 255), "t_release_c": Parameter(release_c, 85, 254)}


class Thermal:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.hot = False

    def react(self) -> None:
        model = self._model
        temperature = model.pin[TEMPERATURE]
        hot = temperature >= model.chip["t_trip_c"] or (
            self.hot and temperature > model.chip["t_release_c"]
        )
        if hot != self.hot:
            self.hot = hot
            model.command(f"thermal shutdown {'begins' if hot else 'ends'} at {temperature} C")
