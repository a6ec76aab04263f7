"""The one uvm_test. It closes the ways in which a pyuvm test can pass without having checked."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cocotb.triggers import SimTimeoutError, with_timeout
from pyuvm import uvm_test

from cocotbext.led.simtime import wait_until
from ledmodels.trace import RESET
from ledmodels.units import format_time
from ledtb.context import Context
from ledtb.env import LedEnv
from ledtb.sequence import SETTLE_CYCLES


class LedTest(uvm_test):
    def build_phase(self) -> None:
        self._context = Context.of(self)
        self._complaint: str | None = "the sequence never ran"
        self.env = LedEnv("env", self)

    async def run_phase(self) -> None:
        self.raise_objection()
        context = self._context
        with logged_errors() as errors:
            await self._wait_cycles(2)
            self.env.agent.driver.pins.set(**{RESET: 1})
            await self._wait_cycles(1)
            complaint = await self._run_sequence()
            complained_at = context.now
            # Lets changes in flight land, and shows whether a difference is a matter of cycles.
            await self._wait_cycles(SETTLE_CYCLES)
        if errors and complaint is None:
            complaint = f"an error was logged: {errors[0]}"
        self.env.scoreboard.catch_up()
        self._complaint = complaint and (
            f"{complaint}\n{self.env.scoreboard.last_command(complained_at)}"
        )
        self.drop_objection()

    def check_phase(self) -> None:
        scoreboard, outcome = self.env.scoreboard, self._context.outcome
        faults = (scoreboard.failure() or self._complaint, self.env.host_scoreboard.failure())
        outcome.failure = "\n  ".join(filter(None, faults)) or None
        if outcome.failure is None and scoreboard.compared_nothing:
            outcome.failure = "the run compared nothing: no output ever changed"
        outcome.comparisons = scoreboard.comparator.comparisons
        outcome.simulated = self._context.now

    async def _run_sequence(self) -> str | None:
        sequence = self._context.sequence(self._context, self.env)
        try:
            await with_timeout(sequence.start(self.env.agent.sequencer), sequence.time_limit, "ps")
        except SimTimeoutError:
            return f"hung: still running after {format_time(sequence.time_limit)}"
        except AssertionError as error:
            return str(error) or "an assertion of the sequence failed"
        return None

    async def _wait_cycles(self, cycles: int) -> None:
        context = self._context
        period = context.clock.edge(1)
        await wait_until(
            context.origin + context.now + cycles * period + context.rng.randrange(period)
        )


@contextmanager
def logged_errors() -> Iterator[list[str]]:
    """Collects errors as they are made: pyuvm's loggers pass nothing up to a common handler."""
    errors: list[str] = []
    make_record = logging.getLogRecordFactory()

    def note_error(*args: Any, **kwargs: Any) -> logging.LogRecord:
        record = make_record(*args, **kwargs)
        if record.levelno >= logging.ERROR:
            errors.append(record.getMessage())
        return record

    logging.setLogRecordFactory(note_error)
    try:
        yield errors
    finally:
        logging.setLogRecordFactory(make_record)
