"""The chip's side: count edges, latch after a long high, shut down after a long low."""

from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.model import Model
from ledmodels.schedule import Timeout
from ledmodels.units import US

WAKE, SHUTDOWN = "wake from shutdown", "shutdown: all registers reset"


class Receiver:
    def __init__(self, model: Model, wire: Wire) -> None:
        self._model = model
        self._wire = wire
        self.latch = self._timeout(wire.latch_setting)
        self.off = self._timeout("t_off_us")
        self.awake = False
        self.edges = 0

    def react(self) -> int:
        """Returns the number of edges in the burst that has just ended, or 0."""
        model, port = self._model, self._wire.port
        high = model.pin[port]
        if high and not self.awake:
            self.awake = True
            model.command(WAKE)
        if model.rose(port) if self._wire.counts_rising else model.fell(port):
            self.edges += 1
        if self.off.held(self.awake and not high):
            self.awake, self.edges = False, 0
            model.command(SHUTDOWN)
        if self.latch.held(high):
            edges, self.edges = self.edges, 0
            return edges
        return 0

    def outputs(self) -> dict[str, int]:
        return {
            "shutdown_o": int(not self.awake),
            "edges_o": min(self.edges, self._wire.count_max),
        }

    def _timeout(self, setting: str) -> Timeout:
        schedule = self._model.schedule
        ticks = schedule.ticks(self._model.chip[setting] * US, beyond=self._wire.level_max)
        return Timeout(schedule, ticks)
