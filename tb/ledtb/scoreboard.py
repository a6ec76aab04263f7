"""Gives both judges what the input monitor saw, and holds the core's outputs to each."""

from bisect import bisect_left, bisect_right
from operator import attrgetter

from pyuvm import uvm_scoreboard, uvm_subscriber

from ledmodels import Change
from ledmodels.compare import Comparator
from ledmodels.units import US
from ledtb.context import Context

_TIME = attrgetter("t")


class TraceScoreboard(uvm_scoreboard):
    """Gathers both monitors' changes, and hands them on a whole instant at a time."""

    def build_phase(self) -> None:
        self.context = Context.of(self)
        self._inputs: list[Change] = []
        self._outputs: list[Change] = []
        self.inputs = uvm_subscriber.uvm_AnalysisImp("inputs", self, self._inputs.append)
        self.outputs = uvm_subscriber.uvm_AnalysisImp("outputs", self, self._outputs.append)

    def catch_up(self) -> None:
        """Judge all that came before this instant, which the monitors have yet to report."""
        if now := self.context.now:
            self.take(_take_before(self._inputs, now), _take_before(self._outputs, now), now)

    def take(self, inputs: list[Change], outputs: list[Change], before: int) -> None:
        raise NotImplementedError


class Scoreboard(TraceScoreboard):
    def build_phase(self) -> None:
        super().build_phase()
        self.model = self.context.chip.model(self.context.clock)
        self.comparator = Comparator()
        self.judge = self.context.bench.judge(self.context.config)
        self._begun = False
        self._first_state_comparisons = len(self.context.chip.output_ports())

    def take(self, inputs: list[Change], outputs: list[Change], before: int) -> None:
        if not self._begun:
            self._begun = True
            levels = {port: value for _, port, value in _take_before(inputs, 1)}
            self.model.begin(0, levels)
            if self.judge:
                self.judge.begin(0, levels)
        self.model.feed(inputs)
        self.model.advance(before - 1)
        self.comparator.compare(self.model.take_outputs(), outputs)
        if self.judge:
            self.judge.judge(inputs, outputs, before)

    def failure(self) -> str | None:
        """What each judge has against the core, and the last command before the first of it."""
        self.catch_up()
        faults: list[tuple[int, str]] = []
        if difference := self.comparator.difference:
            faults.append((difference.t, difference.describe(self.context.clock)))
        if self.judge and (breach := self.judge.breach):
            faults.append((breach.t, breach.describe(self.context.clock)))
        if not faults:
            return None
        return "\n  ".join(text for _, text in faults) + f"\n{self.last_command(min(faults)[0])}"

    def extract_phase(self) -> None:
        self.context.outcome.bounds = self.judge.checks if self.judge else 0

    @property
    def compared_nothing(self) -> bool:
        """The state in reset does not count: every run compares that."""
        if self.judge and not self.judge.checks:
            return True
        return self.comparator.comparisons <= self._first_state_comparisons

    def last_command(self, t: int) -> str:
        commands = self.model.findings.commands
        if not (known := bisect_right(commands, t, key=_TIME)):
            return "  last command: none yet"
        command = commands[known - 1]
        return f"  last command: {command.text}, at {command.t / US:.3f} us"


def _take_before(changes: list[Change], t: int) -> list[Change]:
    count = bisect_left(changes, t, key=_TIME)
    taken = changes[:count]
    del changes[:count]
    return taken
