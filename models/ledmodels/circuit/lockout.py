"""The under-voltage comparator."""

from collections.abc import Mapping
from typing import NamedTuple

from ledmodels.circuit.board import supply_under

# The ports as they are at power-on, when the supply has yet to rise through the threshold.
POWER_ON = {"uvlo_i": 1}
LOCKED_OUT = "the supply is under the lockout threshold"
# AP3156 and KTD3156. A typical part runs down to its lockout, but none is guaranteed to.
OPERATING_MIN_V = 2.7


def under_operating_range(supply_v: float) -> list[str]:
    return supply_under(supply_v, OPERATING_MIN_V, "the chip")


class Lockout(NamedTuple):
    rising_v: float
    hysteresis_v: float

    def holds(self, supply_v: float, ports: Mapping[str, int]) -> bool:
        """A circuit has no memory: the hysteresis acts if `ports` has the present `uvlo_i`."""
        return supply_v < self.rising_v - (0 if ports.get("uvlo_i") else self.hysteresis_v)
