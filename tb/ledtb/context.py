"""What every component of one test run shares, handed down through the ConfigDB."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Any

from cocotb.handle import HierarchyObject
from pyuvm import ConfigDB, uvm_component

from cocotbext.led.binding import as_output
from cocotbext.led.simtime import now
from ledmodels import Chip, Clock
from ledtb.job import Outcome

if TYPE_CHECKING:
    from ledtb.bench import Bench, Config
    from ledtb.blocks.host.bench import HostBench

CONTEXT_KEY = "context"


@dataclass
class Context:
    dut: HierarchyObject
    bench: Bench
    config: Config
    chip: Chip
    clock: Clock
    rng: Random
    sequence: type[Any]
    outcome: Outcome
    trace_file: Path | None = None
    origin: int = 0
    """The simulation time of this test's cycle 0."""
    outputs: list[str] | None = None
    """Those to watch, of a design that is not our core."""

    @property
    def now(self) -> int:
        return now() - self.origin

    @property
    def host(self) -> type[HostBench] | None:
        """Only in loop-back."""
        return self.bench.host if self.config.top else None

    def driven(self) -> dict[str, int]:
        """The inputs that the bench drives, at their idle levels."""
        idle = self.chip.idle()
        if self.host is None:
            return idle
        pins = self.chip.pins.values()
        return {port: idle[port] for port in idle if port not in pins} | self.host.idle()

    def core_inputs(self) -> dict[str, str]:
        """Each input of the core, and the signal of the top module that carries it."""
        looped = self.chip.pins.values() if self.host else ()
        return {port: as_output(port) if port in looped else port for port in self.chip.idle()}

    @staticmethod
    def of(component: uvm_component) -> Context:
        context: Context = ConfigDB().get(component, "", CONTEXT_KEY)
        return context
