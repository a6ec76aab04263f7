"""Gives both judges what the input monitor saw, and holds the core's outputs to each."""

from bisect import bisect_left, bisect_right
from operator import attrgetter

from pyuvm import uvm_scoreboard

from cocotbext.led.simtime import now
from ledmodels import Change
from ledmodels.compare import Comparator
from ledmodels.units import US
from ledtb.env import keys
from ledtb.env.quick import QuickImp
from ledtb.env.verbosity import HIGH

_TIME = attrgetter("t")

EXPECTED = keys.Key[list[Change] | None]("expected", None)
"""A list to which the scoreboard adds each change of the model's outputs."""


class Checker(uvm_scoreboard):
    """A scoreboard anywhere under the test, which asks it for its verdict at the end."""

    def failure(self) -> str | None:
        """What it has against the run, if anything."""
        raise NotImplementedError


class TraceScoreboard(Checker):
    """Gathers both monitors' changes, and hands them on a whole instant at a time."""

    def build_phase(self) -> None:
        self._origin = keys.ORIGIN.get(self)
        self._inputs: list[Change] = []
        self._outputs: list[Change] = []
        self.inputs = QuickImp("inputs", self, self._inputs.append)
        """Takes the input monitor's changes."""
        self.outputs = QuickImp("outputs", self, self._outputs.append)
        """Takes the output monitor's changes."""

    @property
    def now(self) -> int:
        """Picoseconds since the test began."""
        return now() - self._origin

    def catch_up(self) -> None:
        """Judge all that came before this instant, which the monitors have yet to report."""
        if t := self.now:
            self.take(_take_before(self._inputs, t), _take_before(self._outputs, t), t)

    def take(self, inputs: list[Change], outputs: list[Change], before: int) -> None:
        """Judge the changes since the last call, which are all that came before `before`."""
        raise NotImplementedError


class Scoreboard(TraceScoreboard):
    """Holds the core to the model, cycle by cycle, and to the envelope."""

    def build_phase(self) -> None:
        super().build_phase()
        self._clock = keys.CONFIG.get(self).clock
        self.model = keys.CHIP.get(self).model(self._clock)
        """The first judge."""
        self.comparator = Comparator()
        """Holds the count of comparisons, and the first difference."""
        self.judge = keys.JUDGE.get(self)
        """The second, if the chip has an envelope."""
        self._begun = False
        self._expected = EXPECTED.get(self)
        self._first_state_comparisons = len(keys.OUTPUTS.get(self))

    def take(self, inputs: list[Change], outputs: list[Change], before: int) -> None:
        if not self._begun:
            self._begun = True
            levels = {port: value for _, port, value in _take_before(inputs, 1)}
            self.model.begin(0, levels)
            if self.judge:
                self.judge.begin(0, levels)
        self.model.feed(inputs)
        self.model.advance(before - 1)
        expected = self.model.take_outputs()
        if self._expected is not None:
            self._expected += expected
        if self.logger.isEnabledFor(HIGH):
            for t, port, value in expected:
                self.logger.debug(
                    "expects %s = %d on cycle %d", port, value, self._clock.cycle_at(t)
                )
        self.comparator.compare(expected, outputs)
        if self.judge:
            self.judge.judge(inputs, outputs, before)

    def failure(self) -> str | None:
        """What each judge has against the core, and the last command before the first of it."""
        self.catch_up()
        faults: list[tuple[int, str]] = []
        if difference := self.comparator.difference:
            faults.append((difference.t, difference.describe(self._clock)))
        if self.judge and (breach := self.judge.breach):
            faults.append((breach.t, breach.describe(self._clock)))
        if not faults:
            return None
        return "\n  ".join(text for _, text in faults) + f"\n{self.last_command(min(faults)[0])}"

    def report_phase(self) -> None:
        verdict = self.failure() or "no difference"
        counts = self.comparator.comparisons, self.bounds
        self.logger.info("%d comparisons, %d bounds: %s", *counts, verdict)

    @property
    def bounds(self) -> int:
        """How many bounds of the envelope the core was held to."""
        return self.judge.checks if self.judge else 0

    @property
    def compared_nothing(self) -> bool:
        """The state in reset does not count: every run compares that."""
        if self.judge and not self.judge.checks:
            return True
        return self.comparator.comparisons <= self._first_state_comparisons

    def last_command(self, t: int) -> str:
        """A line for a failure at `t`."""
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
