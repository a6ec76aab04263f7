"""The base uvm_test. It closes the ways in which a pyuvm test can pass without having checked."""

import logging
from collections.abc import Iterator
from typing import ClassVar

import cocotb
from cocotb.triggers import SimTimeoutError, with_timeout
from pyuvm import ObjectionHandler, uvm_component, uvm_export_base, uvm_factory

from cocotbext.led import WaveDriver
from cocotbext.led.binding import bind
from cocotbext.led.simtime import now, wait_until
from ledmodels import InputError
from ledmodels.trace import RESET
from ledmodels.units import format_time
from ledtb.complaints import describe
from ledtb.env import Checker, LedEnv, keys
from ledtb.env.quick import QuickTest
from ledtb.sequence import SETTLE_CYCLES, LedSequence

__all__ = ["LedTest"]

SEQUENCE = keys.Key[type[LedSequence]]("sequence")
COMPARED_NOTHING = "the run compared nothing: no output ever changed"


class LedTest(QuickTest):
    """Builds the environment, ends reset, and runs one sequence.

    Subclass it to override types or set the ConfigDB in `build_phase`, before `super()`'s. A
    subclass that names a `sequence` is a test, listed under its own name in snake case.
    """

    sequence: ClassVar[type[LedSequence] | None] = None
    """What it runs. The sequence's `configs`, `simulators` and `random` say where."""

    complained_at: int | None = None
    """When the sequence failed or hung, in picoseconds from the test's start."""

    _complaint: str | None = "the sequence never ran; does run_phase call super()'s?"

    def build_phase(self) -> None:
        self.env: LedEnv = LedEnv.create("env", self)
        """The environment."""

    def end_of_elaboration_phase(self) -> None:
        if not hasattr(self, "env"):
            raise InputError("there is no environment; does build_phase call super()'s?")
        if self.logger.isEnabledFor(logging.INFO):
            self.logger.info("components:\n%s", "\n".join(_tree(self)))

    async def run_phase(self) -> None:
        self.raise_objection()
        await self._wait_cycles(2)
        WaveDriver(bind(keys.DUT.get(self), [RESET])).set(**{RESET: 1})
        await self._wait_cycles(1)
        kind = self.sequence or SEQUENCE.get(self)
        limit = keys.TIME_LIMIT.get(self.env) or keys.TIME_LIMIT.get(self)
        started, self._complaint = now(), None
        try:
            context = (self.env.agent.sequencer or self.env).get_full_name()
            sequence = uvm_factory().create_object_by_type(kind, context, kind.__name__)
            limit = limit or sequence.time_limit
            await with_timeout(sequence.start(self.env.agent.sequencer), limit, "ps")
        except Exception as error:
            # The sequence may have a timeout of its own.
            if isinstance(error, SimTimeoutError) and limit and now() - started >= limit:
                self._complain(f"hung: still running after {format_time(limit)}")
            else:
                self._complain(describe(error))
        # Lets changes in flight land, and shows whether a difference is a matter of cycles.
        await self._wait_cycles(SETTLE_CYCLES)
        self.env.scoreboard.catch_up()
        self.env.agent.decoder.catch_up()
        self.drop_objection()
        if ObjectionHandler().get_objection_count():
            # In a task of its own, as a subclass may drop its objection once this returns.
            cocotb.start_soon(self._overrule_objections(started, limit or kind.time_limit))

    def failure(self) -> str | None:
        """Why the test failed, once its phases are over."""
        scoreboard = self.env.scoreboard
        others = (c for c in self.hierarchy if isinstance(c, Checker) and c is not scoreboard)
        complaint = self._complaint
        if complaint and self.complained_at is not None:
            complaint += f"\n{scoreboard.last_command(self.complained_at)}"
        faults = [scoreboard.failure() or complaint, *(each.failure() for each in others)]
        if not any(faults) and scoreboard.compared_nothing:
            return COMPARED_NOTHING
        return "\n  ".join(filter(None, faults)) or None

    def _complain(self, text: str) -> None:
        if self._complaint is None:
            self._complaint, self.complained_at = text, now() - keys.ORIGIN.get(self)

    async def _overrule_objections(self, started: int, limit: int) -> None:
        """If they are dropped in time, the test ends during the wait."""
        await wait_until(max(started + limit, now() + 1))
        objections = " ".join(str(ObjectionHandler()).split())
        self._complain(f"hung: still running after {format_time(limit)}. {objections}")
        ObjectionHandler().clear()
        self.raise_objection()
        self.drop_objection()

    async def _wait_cycles(self, cycles: int) -> None:
        period = keys.CONFIG.get(self).clock.edge(1)
        await wait_until(now() + cycles * period + keys.RNG.get(self).randrange(period))


def _tree(component: uvm_component, depth: int = 1) -> Iterator[str]:
    yield f"{'  ' * depth}{component.get_name()}: {type(component).__name__}"
    for child in component.children:
        if not isinstance(child, uvm_export_base):
            yield from _tree(child, depth + 1)
