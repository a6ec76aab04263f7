"""The STH4156's registers over arrays, for long captures."""

from collections.abc import Iterable

import numpy as np

from ledmodels.advice import Adviser
from ledmodels.blocks.pulse_count.bulk.advice import TrainAdviser
from ledmodels.blocks.pulse_count.bulk.player import Decoded, PulseCountPlayer
from ledmodels.blocks.pulse_count.bulk.rules import TrainRules
from ledmodels.blocks.pulse_count.bulk.states import Bools, among, held, looked_up
from ledmodels.blocks.pulse_count.model import Reply
from ledmodels.captures.arrays import Ints
from ledmodels.chip import Chip
from ledmodels.sth4156.advice import Sth4156Adviser
from ledmodels.sth4156.chip import Sth4156Rules
from ledmodels.sth4156.datasheet import (
    DATA_MAX,
    LEVELS_UA,
    LOW_CURRENT_UA,
    MAIN_CHANNELS,
    SCALE_NAMES,
    SUB_CHANNELS,
    WIRE,
    Address,
    Scale,
)
from ledmodels.sth4156.registers import Registers


class _Rules(TrainRules, Sth4156Rules):
    pass


class _Adviser(TrainAdviser, Sth4156Adviser):
    def bursts_amid_pwm(self, bursts: Iterable[tuple[int, int, int, bool]]) -> None:
        for burst in bursts:
            self._splits.burst(*burst)


class Sth4156Player(PulseCountPlayer[Registers]):
    rules_type = _Rules

    @classmethod
    def adviser(cls, chip: Chip) -> type[Adviser]:
        return _Adviser

    def decode(self, events: Ints) -> Decoded:
        old, new, reset = self.model.registers, Registers(), events == 0

        def register(first: int, at_reset: int, written: Bools, data: Ints = events) -> Ints:
            return held(first, reset | written, np.where(reset, at_reset, data))

        selects = among(events, WIRE.prefixes)
        address = register(old.address, new.address, selects, events - DATA_MAX)
        to = address[:-1] * (events <= DATA_MAX)
        scales = (to == Address.MAX_CURRENT) & among(events, SCALE_NAMES)
        scale = register(old.scale, new.scale, scales)
        main = register(old.main, new.main, among(to, [Address.ALL, Address.MAIN]))
        sub = register(old.sub, new.sub, among(to, [Address.ALL, Address.SUB]))
        low = register(old.low, new.low, to == Address.LOW_CURRENT)
        self.model.registers = Registers(
            Address(address[-1]), Scale(scale[-1]), int(main[-1]), int(sub[-1]), int(low[-1])
        )

        main_ua, sub_ua = _wanted_ua(scale, main, low, 0), _wanted_ua(scale, sub, low, 1)
        return Decoded(
            _reply,
            context=(events, address[1:], np.where(events > DATA_MAX, new.scale, scale[1:])),
            refused=np.where(events > DATA_MAX, ~selects, (to == Address.MAX_CURRENT) & ~scales),
            switches_mode=np.zeros_like(reset),
            wanted_ua=[main_ua] * len(MAIN_CHANNELS) + [sub_ua] * len(SUB_CHANNELS),
            outputs={
                "address_o": address,
                "main_code_o": main,
                "sub_code_o": sub,
                "scale_o": scale,
                "low_code_o": low,
            },
        )


def _reply(edges: int, address: int, scale: int) -> Reply:
    return Registers(Address(address), Scale(scale)).take(edges)


def _wanted_ua(scale: Ints, code: Ints, low: Ints, group: int) -> Ints:
    """Group 0 is the main channels, and 1 the others."""
    ua = looked_up({data: row[group] for data, row in LOW_CURRENT_UA.items()}, low)
    for each, levels in LEVELS_UA.items():
        ua = np.where(scale == each, looked_up(levels, code), ua)
    return ua


PLAYER = Sth4156Player
