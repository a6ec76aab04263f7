"""The monitors: of signals' changes, and of the commands that those spell."""

from collections.abc import Iterable, Mapping

from cocotb import start_soon
from cocotb.triggers import Event
from pyuvm import uvm_analysis_port, uvm_component, uvm_factory, uvm_monitor

from cocotbext.led.binding import bind
from cocotbext.led.simtime import now, timer_to
from ledmodels import Change
from ledmodels.errors import unknown
from ledtb.decoder import Decoder
from ledtb.env import keys
from ledtb.env.items import CommandItem
from ledtb.env.linked import monitor_of
from ledtb.env.quick import QuickImp
from ledtb.env.verbosity import HIGH, MEDIUM


class UnknownPort(KeyError):
    def __str__(self) -> str:
        return str(self.args[0])


class Levels(dict[str, int]):
    def __missing__(self, port: str) -> int:
        raise UnknownPort(str(unknown("port", port, self)))


class LedMonitor(uvm_monitor):
    """Publishes each signal's first value and each change. No clock wakes it."""

    def __init__(
        self, name: str, parent: uvm_component, ports: Mapping[str, str] | Iterable[str] = ()
    ) -> None:
        super().__init__(name, parent)
        self.ports = ports
        """The signals to watch, or each port and its signal. The agent sets it."""
        self.changes = uvm_analysis_port("changes", self)
        """Carries a `ledmodels.Change`, timed from the test's start."""
        self.values: dict[str, int] = Levels()
        """Each port as it was just before this instant."""

    def start_of_simulation_phase(self) -> None:
        bus = bind(keys.DUT.get(self), self.ports)
        monitor_of(bus, self.publish, keys.ORIGIN.get(self)).values = self.values

    def publish(self, change: Change) -> None:
        """Called for each change."""
        if self.logger.isEnabledFor(HIGH):
            self.logger.debug("%s = %d", change.signal, change.value)
        self.changes.write(change)


class CommandMonitor(uvm_monitor):
    """Decodes what the input monitor saw. It does no work while nobody listens."""

    def __init__(self, name: str, parent: uvm_component) -> None:
        super().__init__(name, parent)
        self.commands = uvm_analysis_port("commands", self)
        """Carries a `CommandItem`."""
        self.pins = QuickImp("pins", self, self._hear)
        """Takes the input monitor's changes."""
        self._decoder: Decoder | None = None
        self._wakes_at: int | None = None
        self._look = Event()

    def start_of_simulation_phase(self) -> None:
        self._origin = keys.ORIGIN.get(self)
        if self.commands.subscribers or self.logger.isEnabledFor(MEDIUM):
            self._decoder = keys.DECODER.get(self)(keys.CHIP.get(self), keys.CONFIG.get(self).clock)

    async def run_phase(self) -> None:
        while self._decoder:
            self._look.clear()
            self._wakes_at = self._decoder.due()
            # One task for the timer, where `First` would start two.
            alarm = None if self._wakes_at is None else start_soon(self._ring_at(self._wakes_at))
            await self._look.wait()
            if alarm:
                alarm.cancel()
            self.catch_up()

    def catch_up(self) -> None:
        """Publish every command so far."""
        for decoded in self._decoder.take(now() - self._origin) if self._decoder else ():
            item = uvm_factory().create_object_by_type(
                CommandItem, self.get_full_name(), decoded.kind
            )
            item.t, item.kind, item.text, item.address, item.data = decoded
            self.logger.log(MEDIUM, "%s", item)
            self.commands.write(item)

    async def _ring_at(self, t: int) -> None:
        await timer_to(max(self._origin + t, now() + 1))
        self._look.set()

    def _hear(self, change: Change) -> None:
        if self._decoder:
            self._decoder.feed(change)
            due = self._decoder.due()
            if due is not None and (self._wakes_at is None or due < self._wakes_at):
                self._look.set()
