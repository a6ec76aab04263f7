"""The free-running PWM of a host that dims."""

from collections.abc import Iterator

STEPS = 255
# A period's duty is read on the edge after its start, and the pin follows on the next.
READ_AFTER, SHOWN_AFTER = 1, 2


class PwmReference:
    """Periods start on the multiples of `period`."""

    def __init__(self, pin: str, on: int, step: int) -> None:
        self._pin, self._on, self._step = pin, on, step
        self.period = STEPS * step
        self._duties: dict[int, int] = {}

    def change(self, edge: int, duty: int) -> int:
        """Returns the start of the first period that has the duty which is set on this edge."""
        start = -(-edge // self.period) * self.period
        self._duties[start] = duty
        return start

    def outputs(self, last: int) -> Iterator[tuple[int, str, int]]:
        duty = 0
        for start in range(self.period, last - SHOWN_AFTER + 1, self.period):
            duty = self._duties.get(start, duty)
            yield start + SHOWN_AFTER, self._pin, self._on if duty else 1 - self._on
            if 0 < duty < STEPS and (end := start + SHOWN_AFTER + duty * self._step) <= last:
                yield end, self._pin, 1 - self._on
