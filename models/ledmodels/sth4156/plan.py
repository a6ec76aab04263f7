"""A host's copy of the STH4156's registers, and the way from one scale to another."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ledmodels.planning import Corridor, Way, Write, safest_way
from ledmodels.sth4156.datasheet import DATA_MAX, LEVELS_UA, LOW_CURRENT_UA, Address, Scale

# The currents that all six can share. In Low Current mode the data is the Low Current register's.
ALL_SIX_UA = LEVELS_UA | {
    Scale.LOW_CURRENT: {data: main for data, (main, sub) in LOW_CURRENT_UA.items() if main == sub}
}


class Registers(NamedTuple):
    """By default, as at wake."""

    main: int = 1
    sub: int = 1
    scale: Scale = Scale.MAX_20MA
    low: int = 1

    def after(self, write: Write) -> Registers:
        address, data = write
        main, sub, scale, low = self
        if address == Address.MAX_CURRENT:
            return Registers(main, sub, Scale(data), low) if data <= len(Scale) else self
        if address == Address.LOW_CURRENT:
            return Registers(main, sub, scale, data)
        main = main if address == Address.SUB else data
        return Registers(main, sub if address == Address.MAIN else data, scale, low)

    def currents(self) -> tuple[int, int]:
        """Of D1-D4, and of D5-D6."""
        if self.scale == Scale.LOW_CURRENT:
            return LOW_CURRENT_UA[self.low]
        return LEVELS_UA[self.scale][self.main], LEVELS_UA[self.scale][self.sub]


def level_write(scale: Scale, ua: int) -> Write:
    """What gives all six this current, once the chip is on this scale."""
    data = next(data for data, level in ALL_SIX_UA[scale].items() if level == ua)
    return Address.LOW_CURRENT if scale == Scale.LOW_CURRENT else Address.ALL, data


@lru_cache(maxsize=4096)
def change_scale(start: Registers, old: tuple[int, int], ua: int) -> tuple[Write, ...]:
    """From the currents `old` to `ua` on all six, on the first scale that has it.

    Callers rely on which scale that is: it decides what a group can be set to afterwards.
    """
    scale = next(scale for scale in Scale if ua in ALL_SIX_UA[scale].values())
    return _way_to(scale, ua, start, Corridor(old, (ua, ua))).writes


def _way_to(scale: Scale, ua: int, start: Registers, corridor: Corridor) -> Way:
    level = level_write(scale, ua)
    apart = len(set(corridor.limits)) > 1
    addresses = (Address.ALL, Address.MAIN, Address.SUB) if apart else (Address.ALL,)

    def moves(state: Registers) -> Iterator[tuple[Write]]:
        yield (level,)
        yield from (((Address.MAX_CURRENT, other),) for other in Scale)
        # Between two normal scales a group may have to wait at some third current.
        if Scale.LOW_CURRENT not in (scale, state.scale):
            yield from (((address, n + 1),) for address in addresses for n in range(DATA_MAX))

    def writes_left(state: Registers) -> int:
        return (state.scale != scale) + (state.after(level) != state)

    way = safest_way(start, corridor, moves, writes_left)
    # The level is always sent, in case it was changed behind the host's back.
    return way if level in way.writes else Way(way.harm, (*way.writes, level))
