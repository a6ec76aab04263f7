"""A host's copy of the AP3156's registers, and the way from one mode to another."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from ledmodels.ap3156.datasheet import (
    DEFAULT_KHZ,
    FREQUENCIES_KHZ,
    GROUPS,
    LEVEL_OFF,
    LEVELS_UA,
    MODE_NAMES,
    SET_FREQUENCY,
    SET_MODE,
    SOFT_RESET,
    SOFT_START_US,
    WIRE,
    Mode,
)
from ledmodels.planning import Corridor, Way, Write, safest_way
from ledmodels.units import US

ALL_SIX = 10
RESET = (SOFT_RESET, 0)
# Soft-Start: it follows a mode switch. This is its share of a write, which has two pauses.
SWITCH_BLACKOUT = SOFT_START_US * US / (2 * WIRE.timeout_max)


class Registers(NamedTuple):
    """By default, as at wake and after a soft reset."""

    mode: Mode = Mode.MAX_20MA
    levels: tuple[int, ...] = (LEVEL_OFF,) * len(GROUPS[ALL_SIX])
    khz: int = DEFAULT_KHZ

    def after(self, write: Write) -> Registers:
        instruction, data = write
        if instruction in GROUPS and data in LEVELS_UA[self.mode]:
            group = GROUPS[instruction]
            levels = [data if n in group else level for n, level in enumerate(self.levels, 1)]
            return Registers(self.mode, tuple(levels), self.khz)
        if instruction == SET_MODE and data in MODE_NAMES:
            return self._replace(mode=Mode(data))
        if instruction == SET_FREQUENCY and data in FREQUENCIES_KHZ:
            return self._replace(khz=FREQUENCIES_KHZ[data])
        return Registers() if instruction == SOFT_RESET else self

    def currents(self) -> tuple[int, ...]:
        table = LEVELS_UA[self.mode]
        return tuple(table.get(level, 0) for level in self.levels)


def instructions_for(channels: Collection[int]) -> list[int]:
    """The largest groups first, until each channel is in one."""
    left, instructions = set(channels), []
    for instruction, group in sorted(GROUPS.items(), key=lambda item: -len(item[1])):
        if left.issuperset(group):
            instructions.append(instruction)
            left.difference_update(group)
    return instructions


@lru_cache(maxsize=4096)
def change_mode(start: Registers, ua: int) -> tuple[Write, ...]:
    """To `ua` on all six, in the first mode that has it. It may include a soft reset."""
    corridor = Corridor(start.currents(), [ua] * len(start.levels))
    goals = ((mode, n) for mode in Mode for n, level in LEVELS_UA[mode].items() if level == ua)
    return _way_to(*next(goals), start, corridor).writes


def _way_to(mode: Mode, level: int, start: Registers, corridor: Corridor) -> Way:
    def moves(state: Registers) -> Iterator[list[Write]]:
        yield [(ALL_SIX, level)]
        for other in Mode:
            if other != state.mode:
                yield [(SET_MODE, other)]
                yield [*_prepare(state, other, corridor), (SET_MODE, other)]
        # Low Current Mode takes only levels 1 to 5, which are the other modes' brightest.
        if state.mode == Mode.LOW_CURRENT:
            yield [RESET]

    def writes_left(state: Registers) -> int:
        return (state.mode != mode) + (set(state.levels) != {level})

    def blackout(write: Write) -> float:
        return SWITCH_BLACKOUT if write[0] == SET_MODE else 0

    way = safest_way(start, corridor, moves, writes_left, blackout)
    # The level is always sent, in case it was changed behind the host's back.
    last = (ALL_SIX, level)
    return way if last in way.writes else Way(way.harm, (*way.writes, last))


def _prepare(state: Registers, mode: Mode, corridor: Corridor) -> list[Write]:
    """Gives each channel the level that suits it best both before and after a switch to `mode`."""
    changes: dict[tuple[int, int], list[int]] = {}
    for channel, (level, limits) in enumerate(zip(state.levels, corridor.limits, strict=True), 1):
        loss, best = _best_level(level, (state.mode, mode), *limits)
        if best != level:
            changes.setdefault((loss, best), []).append(channel)
    # Those that have to dip go last, so that they wait least.
    ordered = sorted(changes.items())
    return [(n, best) for (_, best), channels in ordered for n in instructions_for(channels)]


@lru_cache(maxsize=4096)
def _best_level(level: int, modes: tuple[Mode, Mode], least: int, most: int) -> tuple[int, int]:
    """By how much it is too dim in the two modes, and the level. The present one wins a tie."""

    def misfit(candidate: int) -> tuple[bool, int]:
        before, after = (LEVELS_UA[mode].get(candidate, 0) for mode in modes)
        return max(before, after) > most, max(least - before, 0) + max(least - after, 0)

    best = min((level, *LEVELS_UA[modes[0]]), key=misfit)
    return misfit(best)[1], best
