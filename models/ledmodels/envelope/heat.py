"""Thermal shutdown, over all the thresholds that a part may have."""

from collections.abc import Collection

from ledmodels.envelope.base import Envelope
from ledmodels.envelope.bound import Source, Span
from ledmodels.envelope.unsure import Bits

# For a datasheet that names the protection and gives no threshold.
ASSUMED_TRIP_C, ASSUMED_RELEASE_C = Span(150, 150), Span(135, 135)
ASSUMED_THRESHOLDS = Source("thermal shutdown at 150 C, until 135 C", assumed=True)


class Heat:
    def __init__(
        self,
        envelope: Envelope,
        trip_c: Span = ASSUMED_TRIP_C,
        release_c: Span = ASSUMED_RELEASE_C,
        source: Source = ASSUMED_THRESHOLDS,
    ) -> None:
        self._trip = envelope.span("t_trip_c", trip_c)
        self._release = envelope.span("t_release_c", release_c)
        self.source = source
        self.hot = Bits(0, 0)

    def follow(self, temperatures: Collection[int], powered: Bits) -> Bits:
        """A design may be acting on any of `temperatures`, and may have missed a short one."""
        coolest, hottest = min(temperatures), max(temperatures)
        must = coolest >= self._trip.most or (self.hot.must and coolest > self._release.most)
        may = hottest >= self._trip.least or (self.hot.may and hottest > self._release.least)
        self.hot = Bits(int(must and powered.must), int(may and powered.may))
        return self.hot
