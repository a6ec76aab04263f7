"""The KTD3156's advice, over arrays."""

import numpy as np

from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import Mask, changed
from ledmodels.captures.arrays import Ints
from ledmodels.ktd3156.advice import FILTERED, MID_PERIOD, SLOWEST_PWM, TRAIN, Ktd3156Adviser
from ledmodels.ktd3156.datasheet import HOLD_MAX, LONGEST_PERIOD, PWM, T_OFF
from ledmodels.ktd3156.player.dropouts import BulkDropouts
from ledmodels.ktd3156.player.evenness import BulkEvenness
from ledmodels.ktd3156.player.scans import previous
from ledmodels.ktd3156.player.traffic import Cycles, Glitches, Traffic


class BulkAdviser(Ktd3156Adviser):
    _evenness: BulkEvenness
    _dropouts: BulkDropouts

    def begin(self) -> None:
        super().begin()
        self._evenness, self._dropouts = BulkEvenness(self.blur), BulkDropouts(self.blur)

    def feed_block(self, block: Block) -> None:
        traffic = Traffic(block, self._pending, self._glitch)
        edges = traffic.since_rise(self._rose, self._fell)
        cycles, glitches = Cycles(edges), traffic.glitches
        periods = np.array([self._evenness.period])
        if cycles:
            self._watch_slow(cycles)
            self._dropouts.cycles(cycles)
            stops = cycles.period > LONGEST_PERIOD + self.blur
            periods = np.append(periods, self._evenness.cycles(cycles, stops))
        # For each glitch, the row of the last rise before it, or -1.
        rise = (glitches.passed_before + len(edges) - len(traffic.passed) - 1) // 2
        if len(edges):
            self._watch_strays(glitches, rise >= 0, cycles.rises[rise], periods[rise])
        self._watch_trains(traffic, rise < 0)

        if len(edges):
            self._rises += len(cycles) + (self._rose is None)
            self._rose = int(cycles.rises[-1])
        if len(traffic.passed):
            self._fell = None if len(edges) % 2 else int(traffic.passed[-1])
        self._pending = traffic.pending
        self.level[PWM], self.last_edge[PWM] = block.after[PWM], block.last

    def _watch_slow(self, cycles: Cycles) -> None:
        slow = (cycles.high >= HOLD_MAX) & (cycles.low >= T_OFF) & (cycles.period <= SLOWEST_PWM)
        # Of the others, only the first in a row does anything.
        rows = np.flatnonzero(slow | previous(True, slow))
        columns = cycles.ended, cycles.period, cycles.high, slow
        for cycle in zip(*(column[rows].tolist() for column in columns), strict=True):
            self._slow.cycle(*cycle)

    def _watch_strays(self, glitches: Glitches, risen: Mask, rose: Ints, period: Ints) -> None:
        t, width, high, _ = glitches
        strays = np.flatnonzero(risen & (np.where(high, t, t + width) - rose < MID_PERIOD * period))
        if len(strays):
            self._note_stray(*_glitch(glitches, strays[0]))
            self._times[FILTERED] += len(strays) - 1

    def _watch_trains(self, traffic: Traffic, no_rise_yet: Mask) -> None:
        """The glitches between two edges that pass are one train."""
        glitches = traffic.glitches
        t, _, high, passed_before = glitches
        # Those before the first edge join the train that is under way, if one is.
        first = np.flatnonzero(changed(passed_before, -1))
        last = np.append(first[1:], len(t))[: len(first)] - 1
        if len(t) and passed_before[0] == 0:
            self._join_train(glitches, first[0], last[0])
            first, last = first[1:], last[1:]
        if len(traffic.passed):
            self._train_ended(int(traffic.passed[0]), to_the_end=False)

        ended = passed_before[first] < len(traffic.passed)
        long = last - first + 1 >= TRAIN
        went_dark = ended & long & high[first] & (t[last] - t[first] >= HOLD_MAX)
        if went_dark.any():
            self._note_train(*_glitch(glitches, first[went_dark][-1]))
            self._times[FILTERED] += int(went_dark.sum()) - 1
        if (brief := ended & ~went_dark & (long | no_rise_yet[first])).any():
            self._brief_train = self._brief_train or _glitch(glitches, first[brief][0])
        if not ended.all():
            self._join_train(glitches, first[-1], last[-1])

    def _join_train(self, glitches: Glitches, first: int, last: int) -> None:
        if not self._train:
            self._train_began, self._train_width, self._train_high = _glitch(glitches, first)
        self._train += int(last - first) + 1
        self._train_last = int(glitches.t[last])


def _glitch(glitches: Glitches, row: int) -> tuple[int, int, bool]:
    return int(glitches.t[row]), int(glitches.width[row]), bool(glitches.high[row])
