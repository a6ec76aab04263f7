"""Finds few commands that still give a finding. Each trial is a run of its own, from power-on."""

from dataclasses import replace

from ledbench.conform.runner import Runner, cycles_of
from ledtb.conformance.job import Finding, Job

TRIALS = 40


class Shrinker:
    def __init__(self, runner: Runner, job: Job, finding: Finding, cycles: int) -> None:
        """It spends at most so many cycles."""
        self._runner = runner
        self._cycles, self._trials = cycles, TRIALS
        self._tried: set[tuple[int, ...]] = set()
        self._keep(job, finding)

    @property
    def finished(self) -> bool:
        """No one of the commands can go."""
        return self._trials >= 0

    def shrink(self) -> None:
        """Most faults need only the last few commands. After those, it drops ever smaller runs."""
        size = 1
        while size < len(self._kept) and not self._still_fails(self._kept[-size:]):
            size *= 2
        size = len(self._kept) // 2
        while size and self.finished:
            before, start = self._kept, 0
            while start < len(self._kept):
                if not self._still_fails(self._kept[:start] + self._kept[start + size :]):
                    start += size
            size = size // 2 or int(self._kept != before)

    def _keep(self, job: Job, finding: Finding) -> None:
        last = max((sent.command for sent in finding.commands), default=0)
        # A command that sends nothing in this state may still matter once another has gone.
        self._kept = [n for n in job.keep or range(1, last + 1) if n <= last]
        self.job, self.finding = replace(job, keep=self._kept), finding

    def _still_fails(self, commands: list[int]) -> bool:
        if not commands or tuple(commands) in self._tried or not self.finished:
            return False
        self._tried.add(tuple(commands))
        job = replace(self.job, keep=commands)
        self._cycles -= cycles_of(job)
        self._trials = self._trials - 1 if self._cycles >= 0 else -1
        findings = self._runner.run(job).findings if self.finished else []
        same = next((found for found in findings if found.source == self.finding.source), None)
        if same:
            self._keep(job, same)
        return same is not None
