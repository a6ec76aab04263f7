"""A chip's host, for driving a core or a design that listens like one."""

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any

import cocotb
from cocotb.handle import HierarchyObject
from cocotb.task import Task
from cocotb.triggers import Event

from cocotbext.led.binding import as_chip, bind, find_pins
from cocotbext.led.driver import WaveDriver
from ledmodels import Chip, Wave


class HostDriver:
    """Every command of the chip's host encoder, awaitable: `await host.write(1, 5)`.

    A command returns once every part would have acted on it, and PWM then runs on until the next.
    Concurrent callers take turns.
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
        self.encoder = self.chip.host()
        self._driver = WaveDriver(
            bind(entity, find_pins(self.chip, entity, prefix, pins, to_drive=True))
        )
        self._queue: deque[tuple[Wave, Wave | None, Event]] = deque()
        self._player: Task[None] | None = None
        self.reset()

    def reset(self) -> None:
        """Idle the pins and forget what was sent. Commands under way or waiting return at once."""
        if self._player:
            self._player.cancel()
            self._player = None
        while self._queue:
            self._queue.pop()[-1].set()
        self.encoder = self.chip.host()
        idle = self.chip.idle()
        self._driver.set(**{port: idle[port] for port in self.chip.pins.values()})

    async def send(self, wave: Wave, then_repeat: Wave | None = None) -> None:
        """Any wave, legal or not. `then_repeat` follows it, whole each time, until the next."""
        sent = Event()
        self._queue.append((wave, then_repeat, sent))
        if self._player is None or self._player.done():
            self._player = cocotb.start_soon(self._play())
        await sent.wait()

    async def set_current(self, ma: float, channels: Sequence[int] | None = None) -> None:
        await self.send(self.encoder.set_current(ma, channels), self.encoder.upkeep)

    async def off(self) -> None:
        await self.send(self.encoder.off(), self.encoder.upkeep)

    def __getattr__(self, name: str) -> Any:
        encode = getattr(self.encoder, name)
        if not callable(encode):
            raise AttributeError(f"{name} is no command; use encoder.{name}")

        async def command(*args: Any, **kwargs: Any) -> None:
            await self.send(encode(*args, **kwargs), self.encoder.upkeep)

        return command

    async def _play(self) -> None:
        while self._queue:
            wave, then_repeat, sent = self._queue[0]
            await self._driver.send(wave)
            self._queue.popleft()
            sent.set()
            while then_repeat and then_repeat.duration and not self._queue:
                await self._driver.send(then_repeat)
