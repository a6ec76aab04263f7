"""The ideal chip, attached to the pins of a controller under test."""

import logging
from asyncio import CancelledError
from collections.abc import Mapping

import cocotb
from cocotb.handle import HierarchyObject
from cocotb.triggers import Event, First, Timer

from cocotbext.led.binding import Source, as_chip, connect
from cocotbext.led.monitor import ChangeMonitor
from cocotbext.led.pins import PinBus
from cocotbext.led.simtime import now, timer_to
from ledmodels import UNKNOWN, Change, Chip
from ledmodels.errors import unknown
from ledmodels.findings import Command, Violation
from ledmodels.units import format_time


class RuleBroken(AssertionError):
    """The controller broke one of the datasheet's rules."""

    def __init__(self, chip: Chip, violation: Violation) -> None:
        super().__init__(f"{chip.title} at {format_time(violation.t)}: {violation.text}")
        self.violation = violation


class VirtualChip:
    """Powers up once its pins are all 0 or 1; an X or Z after that is a broken rule.

    A broken rule fails the running test, unless `strict` is off. A pin is given by keyword or in
    `pins`: `le=dut.latch`, `sdi="!uo_out[0]"`, `oe_n=0`.
    """

    def __init__(
        self,
        chip: Chip | str,
        entity: HierarchyObject,
        prefix: str | None = None,
        *,
        pins: Mapping[str, Source] | None = None,
        strict: bool = True,
        **named_pins: Source,
    ) -> None:
        self.chip = as_chip(chip)
        self.strict = strict
        self.log = logging.getLogger(f"cocotb.{entity._name}.{self.chip.name}")
        self._model = self.chip.model(ripple=False)
        self._powered = self._finished = False
        self._early_faults: dict[str, int] = {}
        self._wake = Event()
        self._changed = Event()
        self._commands_logged = self._violations_logged = 0
        at_reset = self.chip.model(ripple=False)
        at_reset.begin()
        self._outputs = at_reset.shown
        wiring = connect(self.chip, entity, prefix, pins, named_pins, to_drive=False)
        self.log.info(", ".join(f"{pin} = {wiring[port]}" for pin, port in self.chip.pins.items()))
        self._monitor = ChangeMonitor(PinBus(entity, wiring), self._on_pin)
        cocotb.start_soon(self._run())

    @property
    def currents_ma(self) -> list[float]:
        """Each channel's mean current, the first channel first."""
        return [ua / 1000 for ua in self.chip.currents(self._outputs)]

    @property
    def registers(self) -> dict[str, int]:
        """The registers and status, named as the core's outputs without the `_o`."""
        outputs = self._outputs.items()
        return {port.removesuffix("_o"): value for port, value in outputs if port != "led_ua_o"}

    @property
    def commands(self) -> list[Command]:
        return self._model.findings.commands

    @property
    def violations(self) -> list[Violation]:
        return self._model.findings.violations

    async def changed(self) -> None:
        """Wait until a current, a register or a status output changes."""
        await self._changed.wait()

    async def currents_changed(self) -> list[float]:
        """Wait until a current changes, and return them all."""
        before = self.currents_ma
        while self.currents_ma == before:
            await self.changed()
        return self.currents_ma

    def inject(self, **inputs: int) -> None:
        """Set comparator inputs or the die temperature: `inject(temp_c_i=160)`."""
        known = [port for port in self.chip.idle() if port not in self.chip.pins.values()]
        for port in inputs:
            if port not in known:
                raise unknown(f"{self.chip.title} input", port, known)
        if self._powered:
            self._model.feed(Change(now(), port, value) for port, value in inputs.items())
            self._wake.set()
        else:
            self._early_faults |= inputs

    def finish(self) -> None:
        """Judge what only the end shows, such as a frame cut off by a shutdown, and stop listening.

        The end of the test does this too.
        """
        if self._finished:
            return
        self._finished = True
        self._monitor.kill()
        if self._powered:
            self._model.end(now())
        else:
            levels = self._monitor.values
            if floating := [p for p, port in self.chip.pins.items() if levels.get(port) == UNKNOWN]:
                text = f"{', '.join(floating)}: X or Z throughout; drive it, or tie it to 0 or 1"
                self._model.findings.report(now(), "unknown_level", text)
        self._report()

    def _on_pin(self, change: Change) -> None:
        # The monitor stops only after the tasks that are already due have run.
        if self._finished:
            return
        levels = self._monitor.values
        if self._powered:
            self._model.feed([change])
        elif len(levels) == len(self.chip.pins) and UNKNOWN not in levels.values():
            self._model.begin(change.t, levels | self._early_faults)
            self._powered = True
        else:
            return
        self._wake.set()

    async def _run(self) -> None:
        try:
            await self._follow()
        except CancelledError:
            self.finish()
            raise

    async def _follow(self) -> None:
        while not self._finished:
            due = self._model.next_event() if self._powered else None
            await (self._wake.wait() if due is None else First(self._wake.wait(), timer_to(due)))
            if self._wake.is_set():
                # Pins are read in the read-only phase; leave it, so that a waiter may write.
                self._wake.clear()
                await Timer(1, "step")
            self._model.advance(now())
            self._report()

    def _report(self) -> None:
        for command in self.commands[self._commands_logged :]:
            self.log.info(command.text)
        self._commands_logged = len(self.commands)
        new = self.violations[self._violations_logged :]
        self._violations_logged = len(self.violations)
        for violation in new:
            self.log.log(logging.ERROR if self.strict else logging.WARNING, violation.text)
        if new and self.strict:
            raise RuleBroken(self.chip, new[0])
        self._model.take_outputs()
        if self._model.shown != self._outputs:
            self._outputs = dict(self._model.shown)
            self._changed.set()
            self._changed.clear()
