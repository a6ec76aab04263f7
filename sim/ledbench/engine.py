"""The compiled engine: a design under Verilator, a trace in and a trace out."""

import subprocess
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from ledbench import verilator
from ledbench.design import Design, core_design
from ledbench.errors import ToolError
from ledbench.paths import NATIVE
from ledbench.process import spawn
from ledmodels import Change, Chip, Clock
from ledmodels.compare import Comparator, Difference
from ledmodels.envelope import Breach, Judge
from ledmodels.trace import RESET

# Negative values go out in two's complement, which the engine cuts to the port's width.
_SIGN_EXTENSION = 1 << 64


class Engine:
    """Starts at time 0, in reset, with every input 0."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        assert process.stdin
        assert process.stdout
        self._requests, self._answers = process.stdin, process.stdout

    def run(self, changes: Iterable[Change], until: int) -> list[Change]:
        """Apply the changes, run through time `until`, and return what the outputs did."""
        try:
            self._requests.writelines(
                f"{t} {port} {value if value >= 0 else value + _SIGN_EXTENSION:x}\n"
                for t, port, value in changes
            )
            self._requests.write(f"{until} .\n")
            self._requests.flush()
        except BrokenPipeError:
            raise ToolError("the compiled engine stopped") from None
        outputs: list[Change] = []
        for line in self._answers:
            if line == ".\n":
                return outputs
            t, port, value = line.split()
            outputs.append(Change(int(t), port, int(value, 16)))
        raise ToolError("the compiled engine stopped")


@contextmanager
def start_engine(design: Design, clock: Clock) -> Iterator[Engine]:
    """The design needs a `clk_i` and an `rst_ni`. It is built on first use, and cached."""
    program = verilator.build(design, NATIVE / "engine.cpp")
    with spawn([program, str(clock.hz)], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        yield Engine(process)


class Lockstep:
    """A core and its clocked model, given the same inputs and held to the same outputs.

    Given a judge, the core is held to its envelope as well.
    """

    def __init__(
        self,
        engine: Engine,
        chip: Chip,
        clock: Clock,
        levels: Mapping[str, int],
        judge: Judge | None = None,
    ) -> None:
        self._engine = engine
        self.judge = judge
        self.model = chip.model(clock)
        self.comparator = Comparator()
        in_reset = chip.idle() | dict(levels) | {RESET: 0}
        self.model.begin(0, in_reset)
        first_state = engine.run([Change(0, port, value) for port, value in in_reset.items()], 0)
        self.comparator.compare(self.model.take_outputs(), first_state)
        if judge:
            judge.begin(0, in_reset)
            judge.judge([], first_state, 1)
        # A step of its own: a pin that starts high has then made no edge.
        self.run([Change(1, RESET, 1)], 1)

    def run(self, changes: list[Change], until: int) -> list[Change]:
        """Returns the core's output changes. The next piece must start after `until`."""
        observed = self._engine.run(changes, until)
        self.model.feed(changes)
        self.model.advance(until)
        self.comparator.compare(self.model.take_outputs(), observed)
        if self.judge:
            self.judge.judge(changes, observed, until + 1)
        return observed

    @property
    def fault(self) -> Difference | Breach | None:
        """The first that either judge has found."""
        found = (self.comparator.difference, self.judge.breach if self.judge else None)
        return min((fault for fault in found if fault), key=lambda fault: fault.t, default=None)


@contextmanager
def start_lockstep(
    chip: Chip, clock: Clock, levels: Mapping[str, int] | None = None, judge: Judge | None = None
) -> Iterator[Lockstep]:
    """Both leave reset at 1 ps with the inputs at `levels` (others idle); changes come later."""
    with start_engine(core_design(chip, clock), clock) as engine:
        yield Lockstep(engine, chip, clock, levels or {}, judge)
