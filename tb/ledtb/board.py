"""Closes the loop: a circuit model reads the core's outputs and drives its comparator inputs."""

from cocotb.triggers import Event, Timer
from pyuvm import uvm_subscriber

from cocotbext.led import WaveDriver
from cocotbext.led.binding import bind
from ledmodels import Change
from ledmodels.circuit import Circuit
from ledtb.context import Context

# The circuit models are steady-state; this only keeps cause before effect.
COMPARATOR_DELAY_NS = 100


class Board(uvm_subscriber):
    """Does nothing until a sequence attaches a circuit."""

    def build_phase(self) -> None:
        context = Context.of(self)
        self._pins = WaveDriver(bind(context.dut, list(context.driven())))
        self._circuit: Circuit | None = None
        self._outputs: dict[str, int] = {}
        self._stale = Event()

    def attach(self, circuit: Circuit) -> None:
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
            self._pins.set(**self._circuit.solve(self._outputs).inputs)
