"""What every component of one test run shares, handed down through the ConfigDB."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING

from cocotb.handle import HierarchyObject
from pyuvm import ConfigDB, uvm_component

from cocotbext.led.simtime import now
from ledmodels import Chip, Clock
from ledtb.job import Outcome

if TYPE_CHECKING:
    from ledtb.bench import Bench
    from ledtb.sequence import LedSequence

CONTEXT_KEY = "context"


@dataclass
class Context:
    dut: HierarchyObject
    bench: Bench
    chip: Chip
    clock: Clock
    rng: Random
    sequence: type[LedSequence]
    outcome: Outcome
    trace_file: Path | None = None
    origin: int = 0
    """The simulation time of this test's cycle 0."""

    @property
    def now(self) -> int:
        return now() - self.origin

    @staticmethod
    def of(component: uvm_component) -> Context:
        context: Context = ConfigDB().get(component, "", CONTEXT_KEY)
        return context
