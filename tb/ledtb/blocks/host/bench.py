"""What a chip's `host.py` declares, as `HOST`, so that the shared host tests apply to it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

if TYPE_CHECKING:
    from ledtb.bench import Config
    from ledtb.coverage import Coverage
    from ledtb.sequence import LedSequence

VALID, READY = "cmd_valid_i", "cmd_ready_o"
# Resets the host alone: a real chip is not reset with the FPGA that drives it.
HOST_RESET = "host_rst_ni"
# Every chip has these: with its slowest part, at a slow clock, and at one of no whole MHz.
HOST_CONFIGS = ("host", "host_slow", "host_odd")

Command = Mapping[str, int]
"""`{"data": 5}` sets `cmd_data_i`. Fields left out are 0."""


def port_of(field: str) -> str:
    return f"cmd_{field}_i"


class Cut(NamedTuple):
    """A point in a command: just after a pin has gone to this level so many times."""

    pin: str
    level: int
    times: int = 1


class HostBench(ABC):
    """One instance follows one test, and knows what the chip should hold by now."""

    configs: ClassVar[Mapping[str, Config]]
    coverage: ClassVar[type[Coverage]]
    fields: ClassVar[Sequence[str]]
    lighting: ClassVar[Sequence[Command]]
    """Light the LEDs from reset. The last is also the one that a reset cuts short."""
    cuts: ClassVar[Sequence[Cut]]
    rounds: ClassVar[int] = 3
    """Random commands in a test."""

    def __init__(self, test: LedSequence) -> None:
        self.test = test
        self.rng = test.rng

    @classmethod
    def idle(cls) -> dict[str, int]:
        return {HOST_RESET: 1, VALID: 0} | {port_of(field): 0 for field in cls.fields}

    @abstractmethod
    def random_command(self) -> Command:
        """One that the datasheet defines."""

    @abstractmethod
    def expect_done(self, command: Command) -> None:
        """`cmd_ready_o` has just returned."""

    @abstractmethod
    def expect_reset(self) -> None:
        """`cmd_ready_o` has just risen after a reset. Every test begins so."""
