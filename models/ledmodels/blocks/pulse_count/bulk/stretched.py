"""`StretchedHighs`, for all the frames of a train."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ledmodels.blocks.pulse_count.bulk.frames import Frames
from ledmodels.blocks.pulse_count.bulk.states import among
from ledmodels.blocks.pulse_count.stretched import MOST_PIECES, StretchedHighs, effect, reworded
from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Run
from ledmodels.captures.arrays import Ints


class StretchedLevels:
    def __init__(self, wire: Wire, frames: Frames, violations: Run[Finding]) -> None:
        self._wire, self._frames, self._violations = wire, frames, violations
        levels = frames.train.edges.searchsorted(violations.times)
        self.frame, self._cuts = frames.of_level[levels], frames.counts[levels]

    def join(self, frame: int, highs: StretchedHighs) -> Run[Finding]:
        """For a frame that reaches beyond the train. Its effect is looked up when it is read."""
        rows = self.frame == frame
        if rows.any():
            highs.cut(np.diff(self._cuts[rows], prepend=highs.counted).tolist())
        wire = self._wire
        return self._violations[rows].mapped(lambda found: _reword(wire, found, highs.effect))

    def explain_inner(self, data_due: Ints) -> Run[Finding]:
        """For the frames between the first and the open one."""
        wire, frames = self._wire, self._frames
        rows = (self.frame > 0) & (self.frame < len(frames.ends))
        frame, cuts, violations = self.frame[rows], self._cuts[rows], self._violations[rows]
        if not violations:
            return violations
        is_first = np.diff(frame, prepend=0) > 0
        first, split = np.flatnonzero(is_first), frame[is_first]
        highs, total = np.diff(first, append=len(frame)), frames.edges[split]
        pieces = np.where(is_first, cuts, np.diff(cuts, prepend=0))
        is_address = among(pieces, wire.prefixes) & ~(is_first & (pieces <= data_due[frame]))
        last_piece = total - cuts[first + highs - 1]
        listed = [
            np.where(n < highs, pieces.take(first + n, mode="clip"), last_piece * (n == highs))
            for n in range(min(highs.max() + 1, MOST_PIECES))
        ]
        columns = total, highs + 1, np.logical_or.reduceat(is_address, first), *listed
        effects = Run.of(split, partial(_effect, wire), *(frames.paused[split] * columns))
        word = partial(_explained, wire, violations.body, effects.body)
        return Run.of(violations.times, word, violations.keys, effects.keys.repeat(highs))


def _effect(wire: Wire, total: int, count: int, after_address: bool, *pieces: int) -> str:
    """A burst that runs into a shutdown has none."""
    return effect(wire, total, count, after_address, pieces) if total else ""


def _explained(
    wire: Wire, found: Callable[[int], Finding], effects: Callable[[int], str], *keys: int
) -> Finding:
    return _reword(wire, found(keys[0]), effects(keys[1]))


def _reword(wire: Wire, found: Finding, effect: str) -> Finding:
    return found._replace(text=reworded(wire, found.measured or 0, effect)) if effect else found
