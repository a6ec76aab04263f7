"""An encoder wired to several parts at once, and a search that knows nothing of the encoders."""

import heapq
from dataclasses import replace
from functools import cache
from operator import gt

import pytest

from ledmodels import MS, US, Change, Wave, find_chip
from ledmodels.adapter import find_adapter
from ledmodels.envelope import ANSWER, CURRENTS, find_envelope
from ledmodels.transitions import Light, Transition, light_of


class Rig:
    """The first chip makes the encoder, and each is an ideal model that hears it."""

    def __init__(self, *chips, envelope=False):
        """With `envelope`, no legal part may flash, or dip where these chips do not."""
        self.envelope = find_envelope(chips[0]) if envelope else None
        self.host = chips[0].host()
        self.models = [chip.model() for chip in chips]
        self.now = MS
        self.lit = [0] * chips[0].channels
        """What the commands so far have asked for, in microamperes."""
        for model in self.models:
            model.begin()
            model.advance(self.now)
            model.take_outputs()
        if self.envelope:
            self.envelope.begin()
            self.envelope.advance(self.now)

    @property
    def registers(self):
        return self.models[0].shown

    def send(self, wave, new, addressed=None, total_ua=None):
        """Each part's way, which must be legal and must have ended when the wave does."""
        start, ways = self.now, []
        wave += Wave.hold(ANSWER + US if self.envelope else 0)
        self.now += wave.duration
        for model in self.models:
            before = [Change(start, *item) for item in model.shown.items()]
            model.feed(wave.at(start))
            model.advance(self.now)
            light = light_of(model.chip, before + model.take_outputs())
            ways.append(Transition(light, start, self.now, self.lit, new, addressed, total_ua))
            assert ways[-1].arrived, f"{self.lit} to {new} ends at {light[-1].ua}"
            assert model.findings.violations == []
        if self.envelope:
            self.envelope.feed(wave.at(start))
            self._hold_every_part_to(ways, self.envelope.advance(self.now))
        self.lit = list(new)
        return ways

    def _hold_every_part_to(self, ways, bounds):
        old, new = ways[0].old, ways[0].new
        dipped = {e.channel for way in ways for e in way.excursions() if e.ua < e.limit_ua}
        settled = set()
        for bound in bounds:
            if bound.port == CURRENTS:
                n = bound.channel
                assert bound.high <= max(old[n], new[n]), (old, new, bound)
                assert bound.low >= min(old[n], new[n]) or n in dipped, (old, new, bound)
                if bound.end == self.now and bound.low == bound.high == new[n]:
                    settled.add(n)
        assert len(settled) == len(new), f"not every part has gone from {old} to {new}"

    def set_current(self, ua, channels, first=1, total_ua=None):
        addressed = [channel - first for channel in channels]
        new = [ua if n in addressed else old for n, old in enumerate(self.lit)]
        return self.send(self.host.set_current(ua / 1000, channels), new, addressed, total_ua)

    def off(self):
        return self.send(self.host.off(), [0] * len(self.lit))

    @staticmethod
    def only(way, channels):
        """The same way, with every other channel dark throughout."""

        def mask(currents):
            return tuple(ua * (n in channels) for n, ua in enumerate(currents))

        light = [Light(t, mask(ua)) for t, ua in way.light]
        return replace(way, light=light, old=mask(way.old), new=mask(way.new))


def least_dip(start, moves, currents, old, new, unaddressed=(), ends=lambda state: True):
    """Over every order of every write that never flashes: the fewest (strays, dips, blackouts).

    A dip is a state in which a channel is too dim, and a stray one in which that channel is not
    addressed. `moves` yields each next state, and whether the chip goes dark on the way to it.
    `ends` says which of the states that give the new currents will do.
    """
    least, most = list(map(min, old, new)), list(map(max, old, new))

    @cache
    def too_dim(state):
        """These channels, or None for a flash."""
        shown = currents(state)
        if not any(map(gt, shown, most)):
            return {n for n, ua in enumerate(shown) if ua < least[n]}
        return None

    queue, best = [((0, 0, 0), start)], {start: (0, 0, 0)}
    while queue:
        (strays, dips, blackouts), state = heapq.heappop(queue)
        if list(currents(state)) == list(new) and ends(state):
            return strays, dips, blackouts
        for after, dark in moves(state):
            if (dim := too_dim(after)) is not None:
                stray, bare = not dim.isdisjoint(unaddressed), dark and not dim and any(least)
                cost = strays + stray, dips + bool(dim), blackouts + bare
                if after not in best or cost < best[after]:
                    best[after] = cost
                    heapq.heappush(queue, (cost, after))
    raise AssertionError("every way flashes")


@pytest.fixture
def writes_of(monkeypatch):
    """For every pair of states: the register writes alone, as the pins take too long to play."""
    monkeypatch.setattr("ledmodels.blocks.pulse_count.sender.Sender.pulses", lambda *_: Wave())
    monkeypatch.setattr("ledmodels.sm8133b.Timing.frame", lambda *_: Wave())

    def writes(chip, old_ua, new_ua, channels=None):
        """Those that light a new chip at one current, and those that take it on to the other."""
        adapter = find_adapter(chip)(find_chip(chip)())
        adapter.set_current(old_ua / 1000, channels)
        first = len(adapter.commands)
        adapter.set_current(new_ua / 1000, channels)
        return adapter.commands[:first], adapter.commands[first:]

    return writes


@pytest.fixture(name="make_rig")
def _make_rig():
    return Rig


@pytest.fixture(name="least_dip")
def _least_dip():
    return least_dip
