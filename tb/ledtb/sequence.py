"""The base of every test: the words in which a sequence drives a core and states what it expects.

The scoreboard checks every cycle against the model. A sequence adds the datasheet's own numbers,
so that a mistake shared by model and core still fails.
"""

from __future__ import annotations

from abc import ABCMeta, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from pyuvm import FactoryMeta, uvm_sequence

from ledmodels import MS, NS, Wave
from ledmodels.trace import RESET
from ledmodels.units import US, microamperes
from ledtb.agent import WaveItem

if TYPE_CHECKING:
    from ledmodels.circuit import Circuit
    from ledtb.context import Context
    from ledtb.env import LedEnv

# Longer than any core's pipeline.
SETTLE_CYCLES = 8
EVERY_CONFIG = None


class _AbstractUvmType(FactoryMeta, ABCMeta):
    """Lets a pyuvm class have abstract methods, which is how a base is told from a test."""


class LedSequence(uvm_sequence, metaclass=_AbstractUvmType):
    configs: ClassVar[tuple[str, ...] | None] = ("default",)
    """The builds that this test runs on, or `EVERY_CONFIG` of the bare core."""
    simulators: ClassVar[tuple[str, ...]] = ("verilator", "icarus")
    random: ClassVar[bool] = False
    """A regression runs it for every seed. Others run once: the seed only moves their phases."""
    time_limit: ClassVar[int] = 500 * MS
    """Simulated time after which the test counts as hung."""

    def __init__(self, context: Context, env: LedEnv) -> None:
        super().__init__(type(self).__name__)
        self.context = context
        self.env = env
        self.chip = context.chip
        self.clock = context.clock
        self.rng = context.rng
        self.host = context.chip.host()

    @abstractmethod
    async def body(self) -> None: ...

    @property
    def now(self) -> int:
        return self.context.now

    @property
    def seen(self) -> dict[str, int]:
        """The core's outputs, as the monitor saw them just before this instant."""
        return self.env.agent.outputs.values

    async def send(self, wave: Wave) -> None:
        item = WaveItem(wave)
        await self.start_item(item)
        await self.finish_item(item)
        assert self.env.scoreboard.failure() is None

    async def hold(self, duration: int = 0, /, **levels: int) -> None:
        """Set these inputs, if any, and let `duration` pass."""
        await self.send(Wave.hold(duration, **levels))

    async def hold_cycles(self, cycles: int, /, **levels: int) -> None:
        """Set these inputs for exactly so many clock edges, ending at a random phase."""
        last = self.clock.cycle_after(self.now) + cycles - 1
        end = self.rng.randrange(self.clock.edge(last), self.clock.edge(last + 1))
        await self.hold(end - self.now, **levels)

    async def settle(self, **levels: int) -> None:
        """Set these inputs and wait out the core's pipeline."""
        await self.hold_cycles(SETTLE_CYCLES, **levels)

    async def reset(self) -> None:
        """Power-on reset, at whatever levels the other inputs have."""
        await self.hold(self.rng.randrange(5 * NS, 200 * NS), **{RESET: 0})
        await self.hold(1 * NS, **{RESET: 1})
        self.host = self.chip.host()

    def attach(self, circuit: Circuit) -> None:
        """From now on this circuit drives the comparator inputs and the die temperature."""
        self.env.board.attach(circuit)

    def expect(self, **outputs: int) -> None:
        seen = {port: self.seen[port] for port in outputs}
        self.require(seen == outputs, f"the outputs are {seen}; the datasheet says {outputs}")

    def expect_ma(self, currents: Sequence[float]) -> None:
        seen = self.chip.currents(self.seen)
        self.require(
            seen == [microamperes(ma) for ma in currents],
            f"the currents are {[ua / 1000 for ua in seen]} mA; the datasheet says {currents}",
        )

    async def expect_change(self, port: str, value: int, after: int, plus: int) -> None:
        """`port` takes `value` exactly `after` and `plus` cycles from the edge that samples now."""
        cycle = self.clock.cycle_after(self.now) + self.clock.cycles(after) + plus
        await self.hold(self.clock.edge(cycle) - self.now)
        self.require(self.seen[port] != value, f"{port} is {value} before cycle {cycle}")
        await self.hold(1)
        self.expect(**{port: value})

    def expect_broken(self, *rules: str) -> None:
        """The traffic so far broke exactly these rules: with none named, it was legal."""
        self.env.scoreboard.catch_up()
        broken = {v.rule: v.text for v in self.env.scoreboard.model.findings.violations}
        self.require(set(broken) == set(rules), f"rules broken: {broken}; expected {rules}")

    def require(self, condition: bool, complaint: str) -> None:
        if not condition:
            when = f"cycle {self.clock.cycle_at(self.now)} ({self.now / US:.3f} us)"
            raise AssertionError(f"{when}: {complaint}")
