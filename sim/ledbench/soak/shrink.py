"""Makes a failing trace short: drops its past, then its changes, then its waits."""

from collections.abc import Callable, Iterable

from ledbench.soak.episode import FIRST_CHANGE, Fault
from ledmodels import Change, Clock
from ledmodels.envelope import Breach

Replay = Callable[[list[Change], int], Fault | None]

# A trace runs this far past its fault, to show whether the other side was only late.
TAIL_CYCLES = 8
TRIALS = 600


class Shrinker:
    """Any fault counts: a shorter trace may show the same bug on another output."""

    def __init__(
        self, clock: Clock, replay: Replay, inputs: Iterable[Change], fault: Fault
    ) -> None:
        self._clock = clock
        self._replay = replay
        self._trials = TRIALS
        self._keep(inputs, fault)

    def shrink(self) -> None:
        self._drop_past()
        before = None
        while self._trials and before != self.inputs:
            before = self.inputs
            self._drop_changes()
            self._shorten_waits()

    def _keep(self, inputs: Iterable[Change], fault: Fault) -> None:
        self.fault = fault
        # A bound may be known only from what comes after the breach: a mean, or a whole period.
        last = fault.known_at if isinstance(fault, Breach) else fault.t
        self.inputs = [change for change in inputs if change.t <= last]
        self.end = last + self._clock.edge(TAIL_CYCLES)

    def _still_fails(self, inputs: list[Change], end: int) -> bool:
        if not self._trials:
            return False
        self._trials -= 1
        fault = self._replay(inputs, end)
        if fault:
            self._keep(inputs, fault)
        return fault is not None

    def _pull(self, start: int, room: int) -> tuple[list[Change], int]:
        """The changes from `start` on, and the end, up to `room` earlier at the same phase."""
        shift = room - room % self._clock.repeat
        moved = [change._replace(t=change.t - shift) for change in self.inputs[start:]]
        return moved, self.end - shift

    def _drop_past(self) -> None:
        """The shortest tail that fails, with the inputs starting at the levels that they had."""
        kept = 1
        while kept < len(self.inputs):
            start = len(self.inputs) - kept
            levels = {signal: value for _, signal, value in self.inputs[:start]}
            quiet_since = self.inputs[start - 1].t
            tail, end = self._pull(start, quiet_since - FIRST_CHANGE)
            past = [Change(FIRST_CHANGE, signal, value) for signal, value in levels.items()]
            if self._still_fails(past + tail, end):
                return
            kept *= 2

    def _drop_changes(self) -> None:
        size = len(self.inputs)
        while size and self._trials:
            start = 0
            while start < len(self.inputs) and self._trials:
                if not self._still_fails(
                    self.inputs[:start] + self.inputs[start + size :], self.end
                ):
                    start += size
            size //= 2

    def _shorten_waits(self) -> None:
        index = 0
        while index < len(self.inputs):
            previous = self.inputs[index - 1].t if index else FIRST_CHANGE
            wait = self.inputs[index].t - previous
            for room in (wait - 1, wait // 2):
                if room >= self._clock.repeat:
                    tail, end = self._pull(index, room)
                    if self._still_fails(self.inputs[:index] + tail, end):
                        break
            index += 1
