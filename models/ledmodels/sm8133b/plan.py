"""The frames that take the SM8133B from one set of currents to another."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ledmodels.planning import Corridor, Write, safest_way
from ledmodels.sm8133b.datasheet import (
    A_GROUP,
    B_GROUP,
    DIMMING,
    DIMMING_STEPS,
    DIN7,
    FLASH,
    GROUPING_BITS,
    LED_GROUPS,
    MAXIMUM_UA,
    TOTAL_MAX_UA,
    Mode,
)
from ledmodels.sm8133b.registers import PORTS, Registers

# Serial Interface: the dimming data should come before LED ON.
ORDER = (*DIMMING.values(), Mode.SYSTEM, Mode.GROUPING, Mode.LED_ON)
_MODES = tuple(PORTS)
_INDEX: dict[int, int] = {mode: index for index, mode in enumerate(_MODES)}


class _State(NamedTuple):
    """`Registers`, as a value that a search can keep."""

    data: tuple[int, ...]

    @staticmethod
    def of(registers: Registers) -> _State:
        return _State(tuple(registers[mode] for mode in _MODES))

    def read(self, mode: int) -> int:
        return self.data[_INDEX[mode]]

    def after(self, write: Write) -> _State:
        index = _INDEX[write[0]]
        return _State((*self.data[:index], write[1], *self.data[index + 1 :]))

    def currents(self) -> tuple[int, ...]:
        return _currents(self.data)


@lru_cache(maxsize=1 << 16)
def _currents(data: tuple[int, ...]) -> tuple[int, ...]:
    registers = Registers()
    registers.update(zip(_MODES, data, strict=True))
    return tuple(registers.wanted_ua())


def frames(old: Registers, new: Registers, channels: Collection[int]) -> list[Write]:
    """To the currents and grouping of `new`, with whichever maxima are the safest to reach.

    `channels` are those addressed. Every register is sent, in case one has changed unseen.
    """
    if not old.any_led_on:
        return [(mode, new[mode]) for mode in ORDER]
    state, goal = _State.of(old), _State.of(new)
    # The flash shares only the total with the backlight: it falls first, and rises last.
    stages = [(A_GROUP, B_GROUP), (DIN7,)]
    if goal.currents()[-1] < state.currents()[-1]:
        stages.reverse()
    unaddressed = tuple(n for n in range(FLASH) if n + 1 not in channels)
    writes: list[Write] = []
    for groups in stages:
        for write in _stage(state, goal, groups, unaddressed):
            writes.append(write)
            state = state.after(write)
    sent = {mode for mode, _ in writes}
    return writes + [(mode, state.read(mode)) for mode in ORDER if mode not in sent]


@lru_cache(maxsize=4096)
def _stage(
    start: _State, goal: _State, groups: tuple[int, ...], unaddressed: tuple[int, ...]
) -> tuple[Write, ...]:
    """Brings these groups to the goal, and leaves the others alone."""
    mask, end = sum(groups), start
    for mode in (Mode.SYSTEM, Mode.LED_ON):
        end = end.after((mode, start.read(mode) & ~mask | goal.read(mode) & mask))
    for mode in [DIMMING[group] for group in groups] + [Mode.GROUPING] * (DIN7 not in groups):
        end = end.after((mode, goal.read(mode)))
    corridor = Corridor(start.currents(), end.currents(), unaddressed, TOTAL_MAX_UA)
    choices = [(write,) for write in _choices(start, end, groups, corridor)]
    lit = [group for group in groups if end.read(Mode.LED_ON) & group]

    def writes_left(state: _State) -> int:
        switches = sum(state.read(mode) != end.read(mode) for mode in (Mode.GROUPING, Mode.LED_ON))
        return switches + sum(_level_ua(state, group) != _level_ua(end, group) for group in lit)

    return safest_way(start, corridor, lambda _: choices, writes_left).writes


def _choices(
    start: _State, end: _State, groups: Sequence[int], corridor: Corridor
) -> Iterator[Write]:
    """The frames that can be of use, in `ORDER`."""
    limits = corridor.limits[-1:] if DIN7 in groups else corridor.limits[:-1]
    currents = {0, *(ua for ends in limits for ua in ends)}
    for group in groups:
        nearest = {ua * DIMMING_STEPS // top for ua in currents for top in MAXIMUM_UA[group]}
        yield from ((DIMMING[group], n) for n in sorted(nearest) if n <= DIMMING_STEPS)
    yield from ((Mode.SYSTEM, data) for data in _variants(start.read(Mode.SYSTEM), groups))
    if DIN7 not in groups:
        # LEDs with the same two ends move together.
        alike: dict[tuple[int, int], int] = {}
        for channel, bit in GROUPING_BITS.items():
            ends = start.currents()[channel - 1], end.currents()[channel - 1]
            alike[ends] = alike.get(ends, 0) | bit
        yield from ((Mode.GROUPING, data) for data in _variants(0, list(alike.values())))
    for data in _variants(start.read(Mode.LED_ON), groups):
        # With every group off, the next to come on would wait for a soft start.
        if data & LED_GROUPS or not any(end.currents()):
            yield Mode.LED_ON, data


def _variants(data: int, masks: Sequence[int]) -> list[int]:
    """`data` with the bits of each mask all clear or all set."""
    return [data & ~sum(masks) | sum(bits) for bits in product(*((0, mask) for mask in masks))]


def _level_ua(state: _State, group: int) -> int:
    maximum = MAXIMUM_UA[group][bool(state.read(Mode.SYSTEM) & group)]
    return maximum * state.read(DIMMING[group]) // DIMMING_STEPS
