"""Subscribers that keep what the monitors saw: as coverage, and as a trace."""

from pathlib import Path

from cocotbext.led.simtime import now
from ledmodels import Change
from ledtb.env import keys
from ledtb.env.quick import QuickSubscriber
from ledtb.recording import write_trace


class CoverageCollector(QuickSubscriber):
    """Samples each of `keys.COVERAGE`."""

    def build_phase(self) -> None:
        chip, clock = keys.CHIP.get(self), keys.CONFIG.get(self).clock
        self._groups = [coverage(chip, clock) for coverage in keys.COVERAGE.get(self)]
        self.hits: dict[str, int] = {}
        """Of each bin that was hit, from the extract phase on."""

    def write(self, tt: Change) -> None:
        for group in self._groups:
            group.observe(tt)

    def extract_phase(self) -> None:
        for group in self._groups:
            group.close_instant()
            self.hits.update(group.hits)
        self.logger.info("%d bins hit", len(self.hits))
        self.logger.debug("hits: %s", self.hits)


class Recorder(QuickSubscriber):
    """Keeps the run's inputs and outputs, so that mutants can be held to this very run."""

    def build_phase(self) -> None:
        self._path = keys.TRACE_FILE.get(self)
        self._trace: list[Change] = []

    def write(self, tt: Change) -> None:
        if self._path:
            self._trace.append(tt)

    def extract_phase(self) -> None:
        if self._path:
            write_trace(Path(self._path), self._trace, now() - keys.ORIGIN.get(self) - 1)
