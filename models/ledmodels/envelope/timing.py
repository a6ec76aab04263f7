"""Which of a chip's timing limits its pins have just broken: from there on, parts may differ."""

from collections.abc import Mapping

from ledmodels.chip import Chip
from ledmodels.findings import Findings


class TimingWatch:
    def __init__(self, chip: Chip, levels: Mapping[str, int]) -> None:
        self._findings = Findings()
        self._rules = chip.rules.for_chip(chip, self._findings)
        self._rules.begin(levels)

    def broken(self, t: int, levels: Mapping[str, int]) -> list[str]:
        self._rules.step(t, levels)
        if not self._findings.violations:
            return []
        rules = [found.rule for found in self._findings.violations if found.limit is not None]
        self._findings.forget()
        return rules
