"""Breaks in steady PWM, over arrays."""

from ledmodels.ktd3156.dropouts import MOST_SPOILT, SAME_DUTY, SAME_PERIOD, STEADY_RATIO, Dropouts
from ledmodels.ktd3156.player.traffic import Cycles


class BulkDropouts(Dropouts):
    def cycles(self, cycles: Cycles) -> None:
        """`cycle` for each. A loop, as what a period is held against depends on all before."""
        wander = 2 * self._blur
        plays = (share * cycles.period + wander for share in (SAME_PERIOD, SAME_DUTY))
        columns = (column.tolist() for column in (cycles.rose, cycles.period, cycles.high, *plays))
        began, steady_period, steady_high = self._began, self._period, self._high
        count, spoilt = self._cycles, self._spoilt
        for t, period, high, period_play, high_play in zip(*columns, strict=True):
            if abs(high - steady_high) <= high_play and abs(period - steady_period) <= period_play:
                if spoilt:
                    self._began, self._period, self._high = began, steady_period, steady_high
                    self._resumed(t)
                    began, count, spoilt = t, 0, self._spoilt
                count += 1
            elif count >= STEADY_RATIO and len(spoilt) < MOST_SPOILT:
                spoilt.append((t, period, high))
            else:
                began, steady_period, steady_high, count = t, period, high, 1
                spoilt.clear()
        self._began, self._period, self._high = began, steady_period, steady_high
        self._cycles = count
