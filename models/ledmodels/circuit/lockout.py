"""The under-voltage comparator."""

from collections.abc import Mapping
from typing import NamedTuple

# The ports as they are at power-on, when the supply has yet to rise through the threshold.
POWER_ON = {"uvlo_i": 1}
LOCKED_OUT = "the supply is under the lockout threshold"


class Lockout(NamedTuple):
    rising_v: float
    hysteresis_v: float

    def holds(self, supply_v: float, ports: Mapping[str, int]) -> bool:
        """A circuit has no memory: the hysteresis acts if `ports` has the present `uvlo_i`."""
        return supply_v < self.rising_v - (0 if ports.get("uvlo_i") else self.hysteresis_v)
