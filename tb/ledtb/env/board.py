"""Closes the loop: a circuit model reads the core's outputs and drives its comparator inputs."""

from cocotb.triggers import Event, Timer

from cocotbext.led import WaveDriver
from cocotbext.led.binding import bind
from ledmodels import Change
from ledmodels.circuit import Circuit
from ledtb.env import keys
from ledtb.env.quick import QuickSubscriber
from ledtb.env.verbosity import MEDIUM

# The circuit models are steady-state; this only keeps cause before effect.
COMPARATOR_DELAY_NS = 100


class Board(QuickSubscriber):
    """Does nothing until it has a circuit, from `keys.CIRCUIT` or from a sequence."""

    def build_phase(self) -> None:
        self._pins = WaveDriver(bind(keys.DUT.get(self), list(keys.DRIVEN.get(self))))
        self._circuit = keys.CIRCUIT.get(self)
        self._outputs: dict[str, int] = {}
        self._stale = Event()

    def attach(self, circuit: Circuit) -> None:
        """From now on this circuit drives the comparator inputs and the die temperature."""
        self._circuit = circuit
        self._stale.set()

    def write(self, tt: Change) -> None:
        self._outputs[tt.signal] = tt.value
        if self._circuit is not None:
            self._stale.set()

    async def run_phase(self) -> None:
        while True:
            await self._stale.wait()
            await Timer(COMPARATOR_DELAY_NS, "ns")
            self._stale.clear()
            assert self._circuit is not None
            levels = self._circuit.solve(self._outputs).inputs
            self.logger.log(MEDIUM, "drives %s", levels)
            self._pins.set(**levels)
