"""Gives the plain model a few edges at each end of a block, and skips the periods between."""

from functools import cached_property

import numpy as np

from ledmodels.advice import Adviser
from ledmodels.bulk.block import Block
from ledmodels.bulk.edges import changed
from ledmodels.bulk.log import Log
from ledmodels.bulk.player import Currents
from ledmodels.bulk.run import Run
from ledmodels.bulk.twice_player import TwicePlayer
from ledmodels.chip import Chip
from ledmodels.ktd3156.datasheet import ALL_CHANNELS, CHANNELS, PWM
from ledmodels.ktd3156.model import ONE_UA
from ledmodels.ktd3156.player.advice import BulkAdviser
from ledmodels.ktd3156.player.model import BulkModel, Steps
from ledmodels.ktd3156.player.traffic import Cycles, Traffic
from ledmodels.units import NS


class Ktd3156Player(TwicePlayer):
    model: BulkModel

    def new_model(self, resolution: int) -> BulkModel:
        return BulkModel(self.chip, resolution)

    @classmethod
    def adviser(cls, chip: Chip) -> type[Adviser]:
        return BulkAdviser

    def currents(self) -> Log[Currents]:
        """A capture shows no fault, so all channels are alike."""
        return self.signals["mean_ua_o"].log().mapped(lambda ua: (ua,) * CHANNELS)

    def play_once(self, block: Block) -> None:
        rules = self.model.bulk_rules
        if not rules.last_edge:
            first, block = block.split(int(block.times[PWM][0]))
            rules.first_edge(first.last, first.after[PWM])
            self.play_edges(first)
            self.collect()
        if block:
            traffic = rules.traffic(block)
            violations, doubts = rules.judge(block, traffic)
            self.violations.add(violations)
            self.doubts.add(doubts)
            self._dim(block, traffic)

    def _dim(self, block: Block, traffic: Traffic) -> None:
        times, passed = block.times[PWM], traffic.passed
        # The model needs no glitch, but for the end of one whose start it has had.
        heard = [passed[passed >= times[0]], times[len(times) - (traffic.pending is not None) :]]
        if (traffic.glitches.t[:1] < times[0]).any():
            heard.insert(0, times[:1])
        rest = Block(block.before, {PWM: np.concatenate(heard)})

        # The first rise of a trace may be no whole period's, so the skip begins at the second.
        cycles = Cycles(traffic.since_rise(None, None)[2:] + self._delay)
        if cycles:
            head, rest = rest.split(int(cycles.rose[0]) - self._delay)
            self._hear(head, int(cycles.rose[0]))
            self._skip(cycles)
            rest = rest.split(int(cycles.ended[-1]) - self._delay)[1]
        self._hear(rest, block.last)

    @cached_property
    def _delay(self) -> int:
        """The chip takes an edge once it has outlasted the glitch filter."""
        return self.chip["t_glitch_ns"] * NS

    def _hear(self, block: Block, until: int) -> None:
        self.model.feed(block.changes())
        self.model.advance(until)
        self.take_outputs()
        self.collect()

    def _skip(self, cycles: Cycles) -> None:
        skipped = self.model.skip(cycles)
        self.commands.add(skipped.commands)
        self.signals["mean_ua_o"].add(mean_ua := _changes(skipped.mean_ua))
        if not self.shows_all:
            return
        shutdown = _changes(skipped.shutdown)
        dimmed_ua = mean_ua if skipped.dimmed_ua is skipped.mean_ua else _changes(skipped.dimmed_ua)
        for port, run in {
            "led_ua_o": dimmed_ua.mapped(ONE_UA[ALL_CHANNELS].__mul__),
            "analog_o": _changes(skipped.analog),
            "shutdown_o": shutdown,
            "enabled_o": shutdown.mapped((ALL_CHANNELS, 0).__getitem__),
        }.items():
            self.signals[port].add(run)


def _changes(steps: Steps) -> Run[int]:
    t, value = steps
    last = np.ones(len(t), bool)
    last[:-1] = t[:-1] != t[1:]
    t, value = t[last], value[last]
    new = changed(value, -1)
    # A value is its own key: none is over 30 mA.
    return Run(t[new], value[new].astype(np.uint16), int, int(value.max(initial=0)) + 1)
