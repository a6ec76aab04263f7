"""The ideal pulse-count chip on a healthy board, for a train of pulses. A chip adds registers."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Generic, NamedTuple

import numpy as np

from ledmodels.blocks.pulse_count.bulk.frames import Frames, Train, find_train
from ledmodels.blocks.pulse_count.bulk.rules import TrainRules
from ledmodels.blocks.pulse_count.bulk.states import Bools
from ledmodels.blocks.pulse_count.model import PulseCountModel, R, Reply
from ledmodels.blocks.pulse_count.receiver import SHUTDOWN, WAKE
from ledmodels.bulk.block import Block
from ledmodels.bulk.log import Finding
from ledmodels.bulk.run import Column, Run
from ledmodels.bulk.twice_player import TwicePlayer
from ledmodels.captures.arrays import Ints
from ledmodels.model import Model
from ledmodels.trace import pack_currents


class Decoded(NamedTuple):
    """What the registers make of some events. Each is a burst's count, or 0 for a shutdown."""

    reply: Callable[..., Reply]
    """To a burst, from its row of `context`."""
    context: Sequence[Ints]
    refused: Bools
    switches_mode: Bools
    wanted_ua: Sequence[Ints]
    """States, for each channel."""
    outputs: Mapping[str, Ints]
    """States."""


class PulseCountPlayer(TwicePlayer, Generic[R]):
    light = "led_ua_o"
    rules_type: ClassVar[type[TrainRules]]
    model: PulseCountModel[R]

    @abstractmethod
    def decode(self, events: Ints) -> Decoded:
        """Leaves the model's registers as the events would have."""

    def new_model(self, resolution: int) -> Model:
        model = super().new_model(resolution)
        model.rules = self._rules = self.rules_type(model.findings)
        return model

    def play_once(self, block: Block) -> None:
        if found := find_train(block, self._rules.wire.port):
            before, train, block = found
            self.play_edges(before)
            self.collect()
            self._play_train(train)
        if block:
            self.play_edges(block)
        self.collect()

    def collect(self) -> None:
        found, unsettled = self.findings.violations, self._rules.unsettled
        kept = set(map(id, unsettled))
        found[:] = [violation for violation in found if id(violation) not in kept]
        super().collect()
        found += unsettled

    def _play_train(self, train: Train) -> None:
        model, receiver = self.model, self.model.receiver
        latch, off = receiver.latch.ticks, receiver.off.ticks
        frames = Frames(self._rules.wire, train, receiver.edges, latch, off)
        acts = ~frames.paused | (frames.edges > 0)
        ends, is_burst = frames.ends[acts], frames.paused[acts]
        times, ended = train.edges[ends] + np.where(is_burst, latch, off), train.edges[ends + 1]
        decoded = self.decode(frames.edges[acts] * is_burst)

        shutdowns, wakes = times[~is_burst], ended[~is_burst]
        replies = Run.of(times[is_burst], decoded.reply, *(c[is_burst] for c in decoded.context))
        refused = decoded.refused[is_burst]
        commands = replies[~refused].mapped(lambda reply: reply.text)
        self.commands.add(
            Run.merged([commands, Run.same(shutdowns, SHUTDOWN), Run.same(wakes, WAKE)])
        )
        refusals = replies[refused].mapped(lambda reply: Finding(reply.refusal, reply.text))
        violations, doubts = self._rules.judge(train, refusals)
        self.violations.add(violations)
        self.doubts.add(doubts)

        stops = ~is_burst | decoded.switches_mode
        self._light(train, times, decoded, times[stops], np.where(is_burst, times, ended)[stops])
        if self.shows_all:
            self._show_receiver(frames, shutdowns, wakes)
            for port, states in decoded.outputs.items():
                self._show(port, times, int, states[1:])
        receiver.edges, receiver.latch.due = frames.open_edges, train.end + latch
        model.shown.update(model.outputs())
        model.advance(train.end)

    def _light(
        self, train: Train, times: Ints, decoded: Decoded, stops: Ints, starts: Ints
    ) -> None:
        """Each stop puts the light out, and a soft start runs from its start."""
        soft_start = self.model.power.soft_start
        due = np.append(soft_start.due or train.edges[0], starts + soft_start.ticks)
        moments = np.sort(np.append(times, due[due <= train.end]), kind="stable")
        ready = moments >= due[stops.searchsorted(moments, "right")]
        state = times.searchsorted(moments, "right")
        lit_ua = (ua[state] * ready for ua in decoded.wanted_ua)
        self._show(self.light, moments, lambda *ua: pack_currents(ua), *lit_ua)
        if self.shows_all:
            self._show("ready_o", moments, int, ready)
        soft_start.elapsed = int(due[-1]) <= train.end
        soft_start.due = None if soft_start.elapsed else int(due[-1])

    def _show_receiver(self, frames: Frames, shutdowns: Ints, wakes: Ints) -> None:
        times = np.column_stack([shutdowns, wakes]).ravel()
        self._show("shutdown_o", times, int, np.arange(len(times)) & 1 == 0)
        receiver, edges = self.model.receiver, frames.train.edges
        timeouts = np.where(frames.paused, receiver.latch.ticks, receiver.off.ticks)
        times = np.insert(edges, frames.ends + 1, edges[frames.ends] + timeouts)
        counts = np.insert(frames.counts, frames.ends + 1, 0)
        self._show("edges_o", times, int, np.minimum(counts, self._rules.wire.count_max))

    def _show(self, port: str, times: Ints, value: Callable[..., Any], *columns: Column) -> None:
        """From each time on, the port has the `value` of that row. An instant's last row counts."""
        rows = np.flatnonzero(np.diff(times, append=-1))
        differs = np.arange(len(rows)) == 0
        for column in columns:
            differs[1:] |= np.diff(column[rows]) != 0
        rows = rows[differs]
        self.signals[port].add(Run.of(times[rows], value, *(column[rows] for column in columns)))
