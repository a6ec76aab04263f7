"""Where a core's clock edges fall."""

from dataclasses import dataclass
from math import gcd

from ledmodels.units import S


@dataclass(frozen=True)
class Clock:
    """Rising edge n is at n / hz, rounded down to a picosecond, so no rate drifts."""

    hz: int

    def edge(self, cycle: int) -> int:
        """The time of this rising edge, in picoseconds."""
        return cycle * S // self.hz

    def cycle_after(self, t: int) -> int:
        """The first edge strictly after `t`: the one that samples a change made at `t`."""
        return -(-(t + 1) * self.hz // S)

    def cycle_at(self, t: int) -> int:
        """The last edge at or before `t`."""
        return ((t + 1) * self.hz - 1) // S

    def cycles(self, duration: int) -> int:
        """The fewest edges that a level this long is sampled by, whatever its phase."""
        return duration * self.hz // S

    def cycles_beyond(self, duration: int) -> int:
        """One more edge than a level this long can be sampled by."""
        return -(-duration * self.hz // S) + 1

    @property
    def repeat(self) -> int:
        """The time after which the pattern of rounded edges starts again."""
        return S // gcd(S, self.hz)
