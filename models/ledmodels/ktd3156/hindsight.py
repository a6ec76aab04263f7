"""The mean current in direct PWM dimming, which is known only once its period is over.

`mean_ua_o` tells of the period before, while the sinks already follow this one. A reader of a
finished capture can wait, and be told what the sinks did.
"""

from bisect import insort

from ledmodels.findings import Command
from ledmodels.model import Model
from ledmodels.units import format_current

_STAYS = "PWM stays {}: direct PWM dimming keeps the sinks {}"
STAYS_LOW = _STAYS.format("low", "dark")


def stays_high(peak_ua: int) -> str:
    return _STAYS.format("high", f"on at their peak, {format_current(peak_ua)}")


class Hindsight:
    def __init__(self, model: Model, full_ua: int) -> None:
        self._model = model
        self._full_ua = full_ua
        self._rose_at: int | None = None
        self._fell_at: int | None = None
        self.period = 0
        """The one that the last rise ended, or 0 if there was none."""

    def rose(self, period: int) -> None:
        self._rose_at, self._fell_at, self.period = self._model.now, None, period

    def fell(self) -> None:
        self._fell_at = self._model.now

    def forget(self) -> None:
        self._rose_at = None

    @property
    def overdue(self) -> bool:
        """The next rise is later than jitter can explain."""
        return self._rose_at is not None and self._model.now - self._rose_at > 2 * self.period

    def period_gave(self, mean_ua: int) -> None:
        if self._rose_at is not None:
            self._model.revise(self._rose_at, "mean_ua_o", mean_ua)

    def pin_stopped(self, gain: int) -> None:
        """The last pulse is all the light that there was."""
        model, rose_at, peak_ua = self._model, self._rose_at, self._full_ua // gain
        if rose_at is None:
            return
        if self._fell_at is None:
            self.period_gave(peak_ua)
            self._tell(rose_at, stays_high(peak_ua))
            return
        lit = gain * (self._fell_at - rose_at)
        period = max(lit, self.period)
        mean_ua = peak_ua * lit // period
        if abs(mean_ua - model.shown["mean_ua_o"]) > model.chip.accuracy_ua:
            self.period_gave(mean_ua)
        if rose_at + period < model.now:
            model.revise(rose_at + period, "mean_ua_o", 0)
            self._tell(rose_at + period, STAYS_LOW)

    def _tell(self, t: int, text: str) -> None:
        insort(self._model.findings.commands, Command(t, text), key=lambda command: command.t)
