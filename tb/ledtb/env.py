"""The environment that every chip's tests share."""

from pyuvm import uvm_env, uvm_subscriber

from ledmodels import Change
from ledtb.agent import LedAgent
from ledtb.board import Board
from ledtb.context import Context
from ledtb.host_scoreboard import HostScoreboard
from ledtb.recording import write_trace
from ledtb.scoreboard import Scoreboard


class CoverageCollector(uvm_subscriber):
    def build_phase(self) -> None:
        self._context = Context.of(self)
        coverage = (self._context.host or self._context.bench).coverage
        self._coverage = coverage(self._context.chip, self._context.clock)

    def write(self, tt: Change) -> None:
        self._coverage.observe(tt)

    def extract_phase(self) -> None:
        self._coverage.close_instant()
        self._context.outcome.bins = dict(self._coverage.hits)


class Recorder(uvm_subscriber):
    """Keeps the run's inputs and outputs, so that mutants can be held to this very run."""

    def build_phase(self) -> None:
        self._context = Context.of(self)
        self._trace: list[Change] = []

    def write(self, tt: Change) -> None:
        if self._context.trace_file:
            self._trace.append(tt)

    def extract_phase(self) -> None:
        if self._context.trace_file:
            write_trace(self._context.trace_file, self._trace, self._context.now - 1)


class LedEnv(uvm_env):
    def build_phase(self) -> None:
        self.agent = LedAgent("agent", self)
        self.scoreboard: Scoreboard = Scoreboard.create("scoreboard", self)
        self.host_scoreboard = HostScoreboard("host_scoreboard", self)
        self.board = Board("board", self)
        # The bins are of our cores, and read outputs that another design need not have.
        ours = Context.of(self).outputs is None
        self.coverage = CoverageCollector("coverage", self) if ours else None
        self.recorder = Recorder("recorder", self)

    def connect_phase(self) -> None:
        inputs, outputs = self.agent.inputs.changes, self.agent.outputs.changes
        inputs.connect(self.scoreboard.inputs)
        outputs.connect(self.scoreboard.outputs)
        outputs.connect(self.board.analysis_export)
        if self.coverage:
            self.agent.commands.changes.connect(self.coverage.analysis_export)
        if Context.of(self).host:
            inputs.connect(self.host_scoreboard.analysis_export)
            self.agent.commands.changes.connect(self.host_scoreboard.analysis_export)
        for subscriber in filter(None, (self.coverage, self.recorder)):
            inputs.connect(subscriber.analysis_export)
            outputs.connect(subscriber.analysis_export)
