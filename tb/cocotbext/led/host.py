"""A chip's host, for driving a core or a design that listens like one."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import Any

from cocotb.handle import HierarchyObject
from cocotb.triggers import Lock

from cocotbext.led.binding import as_chip, bind, find_pins
from cocotbext.led.driver import WaveDriver
from ledmodels import Chip, Wave


class HostDriver:
    """Every command of the chip's host encoder, awaitable: `await host.write(1, 5)`.

    A command returns once every part would have acted on it. Concurrent callers take turns.
    """

    def __init__(
        self,
        chip: Chip | str,
        entity: HierarchyObject,
        prefix: str | None = None,
        *,
        pins: Mapping[str, str] | None = None,
    ) -> None:
        self.chip = as_chip(chip)
        self._driver = WaveDriver(bind(entity, find_pins(self.chip, entity, prefix, pins)))
        self._turn = Lock()
        self.reset()

    def reset(self) -> None:
        """Idle the pins and forget what was sent. Call it when the chip is reset."""
        self.encoder = self.chip.host()
        idle = self.chip.idle()
        self._driver.set(**{port: idle[port] for port in self.chip.pins.values()})

    async def send(self, wave: Wave) -> None:
        """Any wave, legal or not."""
        async with self._turn:
            await self._driver.send(wave)

    async def set_current(self, ma: float, channels: Sequence[int] | None = None) -> None:
        await self.send(self.encoder.set_current(ma, channels))

    async def off(self) -> None:
        await self.send(self.encoder.off())

    def __getattr__(self, command: str) -> Callable[..., Awaitable[None]]:
        encode = getattr(self.encoder, command)

        async def send_command(*args: Any, **kwargs: Any) -> None:
            await self.send(encode(*args, **kwargs))

        return send_command
