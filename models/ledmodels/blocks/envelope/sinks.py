"""Current sinks: each is at its register's current, or dark, or in doubt and between the two."""

from collections.abc import Sequence
from typing import NamedTuple

from ledmodels.envelope.bound import CURRENTS, Source, Span
from ledmodels.envelope.stepwise import StepwiseEnvelope
from ledmodels.envelope.unsure import Bits, Spell, Timeline


class Stop(NamedTuple):
    """Something that turns sinks off, a bit for each."""

    sinks: Bits
    source: Source

    @staticmethod
    def all_if(flag: Bits, source: Source) -> "Stop":
        return Stop(Bits(-flag.must, -flag.may), source)


def negation(flag: Bits) -> Bits:
    return Bits(int(not flag.may), int(not flag.must))


class SoftStart:
    def __init__(self, time: Timeline, lasts: Span) -> None:
        self._lasts = lasts
        self._may_be_on, self._undisturbed = Spell(time), Spell(time)

    def follow(self, on: Bits, disturbed: object) -> Bits:
        """Whether it is still running. After a disturbance it may run again, and need not."""
        may_be_over = self._may_be_on.follow(on.may).lasted(self._lasts.least)
        is_over = self._undisturbed.follow(on.must and not disturbed).lasted(self._lasts.most)
        return Bits(int(not may_be_over), int(not is_over))


def in_use(wanted_ua: Sequence[Span], stops: Sequence[Stop]) -> Bits:
    """The sinks that are trying to draw current."""
    must = may = 0
    for n, (least, most) in enumerate(wanted_ua):
        must, may = must | (least > 0) << n, may | (most > 0) << n
    for stop in stops:
        must, may = must & ~stop.sinks.may, may & ~stop.sinks.must
    return Bits(must, may)


def allow_currents(
    envelope: StepwiseEnvelope,
    wanted_ua: Sequence[Span],
    table: Source,
    stops: Sequence[Stop],
    dimmed: int,
) -> None:
    """The sinks in `dimmed` may fall short of their current, as one in dropout does."""
    lit = in_use(wanted_ua, stops).must & ~dimmed
    certain = [stop for stop in stops if stop.sinks.must]
    for n, (least, most) in enumerate(wanted_ua):
        stopped_by = next((stop.source for stop in certain if stop.sinks.must >> n & 1), None)
        low, high = least * (lit >> n & 1), 0 if stopped_by else most
        envelope.allow_range(CURRENTS, low, high, stopped_by or table, channel=n)
