"""Gives both judges what the input monitor saw, and holds the core's outputs to each."""

from bisect import bisect_left, bisect_right
from operator import attrgetter

from pyuvm import uvm_scoreboard, uvm_subscriber

from ledmodels import Change
from ledmodels.compare import Comparator
from ledmodels.units import US
from ledtb.context import Context

_TIME = attrgetter("t")


class Scoreboard(uvm_scoreboard):
    def build_phase(self) -> None:
        self._context = Context.of(self)
        self.model = self._context.chip.model(self._context.clock)
        self.comparator = Comparator()
        self.judge = self._context.bench.judge(self._context.config)
        self._inputs: list[Change] = []
        self._outputs: list[Change] = []
        self._begun = False
        self._first_state_comparisons = len(self._context.chip.output_ports())
        self.inputs = uvm_subscriber.uvm_AnalysisImp("inputs", self, self._inputs.append)
        self.outputs = uvm_subscriber.uvm_AnalysisImp("outputs", self, self._outputs.append)

    def catch_up(self) -> None:
        """Compare all that came before this instant, which the monitors have yet to report."""
        now = self._context.now
        if now == 0:
            return
        if not self._begun:
            self._begun = True
            levels = {port: value for _, port, value in _take_before(self._inputs, 1)}
            self.model.begin(0, levels)
            if self.judge:
                self.judge.begin(0, levels)
        inputs, outputs = _take_before(self._inputs, now), _take_before(self._outputs, now)
        self.model.feed(inputs)
        self.model.advance(now - 1)
        self.comparator.compare(self.model.take_outputs(), outputs)
        if self.judge:
            self.judge.judge(inputs, outputs, now)

    def failure(self) -> str | None:
        """What each judge has against the core, and the last command before the first of it."""
        self.catch_up()
        faults: list[tuple[int, str]] = []
        if difference := self.comparator.difference:
            faults.append((difference.t, difference.describe(self._context.clock)))
        if self.judge and (breach := self.judge.breach):
            faults.append((breach.t, breach.describe(self._context.clock)))
        if not faults:
            return None
        return "\n  ".join(text for _, text in faults) + f"\n{self.last_command(min(faults)[0])}"

    def extract_phase(self) -> None:
        self._context.outcome.bounds = self.judge.checks if self.judge else 0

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
