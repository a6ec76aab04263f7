"""Plays a capture to the chip's adviser, a recorded stretch at a time."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ledbench.check.window import Window
from ledmodels.advice import find_adviser
from ledmodels.bulk.block import blocks, levels_at
from ledmodels.bulk.player import find_player
from ledmodels.captures import Recording, Track
from ledmodels.chip import Chip
from ledmodels.findings import Violation


@dataclass
class Traffic:
    chip: Chip
    recording: Recording
    ports: Mapping[str, Track]
    """With no X or Z in them."""
    tied: Collection[str]
    floats: Mapping[str, Sequence[int]]
    """When a port with a resistor of its own was let go."""
    progress: Callable[[float], None] = lambda share: None

    def advice(self, window: Window) -> list[Violation]:
        """What never came is judged on the whole trace, whatever the window."""
        adviser, end = find_adviser(self.chip), max(window.until, self.recording.duration)
        # A gap, a level that is too low, or firmware that crashes may be why it never came.
        complete = not (self.recording.gaps or self.recording.violations)
        if complete and window == (0, end):
            return self._play(*window)
        found: dict[str, Violation] = {}
        for stretch in self._recorded(window):
            for advice in self._play(*stretch):
                if not adviser.is_absence(advice.rule):
                    found.setdefault(advice.rule, advice)
        for advice in self._play(0, end) if complete else []:
            if adviser.is_absence(advice.rule) and advice.t <= window.until:
                found[advice.rule] = replace(advice, t=max(advice.t, window.since))
        return list(found.values())

    def _recorded(self, window: Window) -> Iterator[tuple[int, int]]:
        since = window.since
        for began, ended in (*self.recording.gaps, (window.until, window.until)):
            if since < min(began, window.until):
                yield since, min(began, window.until)
            since = max(since, ended)

    def _play(self, since: int, until: int) -> list[Violation]:
        chip = self.chip
        adviser = find_player(chip).adviser(chip)(
            chip,
            since,
            levels_at(self.ports, since),
            resolution=self.recording.resolution,
            tied=self.tied,
            joined=since > 0,
        )
        for block in blocks(self.ports, since, until):
            adviser.feed_block(block)
            self.progress(block.last / until)
        for port, times in self.floats.items():
            for t in times[bisect_left(times, since) : bisect_right(times, until)]:
                adviser.floated(t, port, chip.rules.pulls[port])
        return adviser.advice(until)
