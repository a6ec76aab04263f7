"""A driver and a monitor that go by the port link. They do what their bases do, in fewer trips."""

from collections.abc import Callable
from typing import Any

from cocotb.triggers import Event
from cocotb_bus.bus import Bus

from cocotbext.led import ChangeMonitor, WaveDriver
from cocotbext.led.simtime import now, wait_until
from ledmodels import Change, Wave
from ledmodels.trace import TEMPERATURE
from ledtb.port_link import Port, PortLink, Watch, find_port_link


def driver_of(bus: Bus) -> WaveDriver:
    link = _link_to(bus)
    return _LinkedDriver(link, bus) if link else WaveDriver(bus)


def monitor_of(bus: Bus, callback: Callable[[Change], None], origin: int) -> ChangeMonitor:
    if link := _link_to(bus):
        return _LinkedMonitor(link, bus, callback, origin)
    return ChangeMonitor(bus, callback, origin)


def _link_to(bus: Bus) -> PortLink | None:
    """Icarus has none, and it does not reach the clock or a signal inside the core."""
    link = find_port_link()
    reaches = link and all(signal._path in link.ports for signal in bus._signals.values())
    return link if reaches else None


def _ports_of(link: PortLink, bus: Bus) -> dict[str, Port]:
    return {name: link.ports[signal._path] for name, signal in bus._signals.items()}


class _LinkedDriver(WaveDriver):
    def __init__(self, link: PortLink, bus: Bus) -> None:
        super().__init__(bus)
        self._link = link
        self._numbers = {name: port.number for name, port in _ports_of(link, bus).items()}

    async def _driver_send(self, transaction: Wave, sync: bool = True, **kwargs: Any) -> None:
        # This instant's changes go through cocotb, to keep their place among others' writes.
        changes = transaction.changes
        at_once = next((n for n, change in enumerate(changes) if change.t), len(changes))
        if not self._link.play(changes[at_once:], self._numbers):
            return await super()._driver_send(transaction)
        try:
            for _, port, value in changes[:at_once]:
                getattr(self.bus, port).value = value
            await wait_until(now() + max(transaction.duration, changes[-1].t))
        finally:
            self._link.stop()


class _LinkedMonitor(ChangeMonitor):
    """It reports to its one callback, and keeps neither a queue nor statistics."""

    def __init__(
        self, link: PortLink, bus: Bus, callback: Callable[[Change], None], origin: int
    ) -> None:
        super().__init__(bus, origin=origin)
        self._link, self._callback = link, callback
        self._errors: list[BaseException] = []
        self._failed = Event()

    async def _monitor_recv(self) -> None:
        watches = [self._watch_of(*each) for each in _ports_of(self._link, self.bus).items()]
        self._link.watch(watches)
        try:
            await self._failed.wait()
            raise self._errors[0]
        finally:
            self._link.unwatch(watches)

    def _watch_of(self, name: str, port: Port) -> Watch:
        sign = 1 << port.bits - 1 if name == TEMPERATURE else 0
        return Watch(port, name, sign, self.origin, self.values, self._callback, self._fail)

    def _fail(self, error: BaseException) -> None:
        self._errors.append(error)
        self._failed.set()
