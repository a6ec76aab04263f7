"""The AP3156's registers over arrays, for long captures."""

import numpy as np

from ledmodels.advice import Adviser
from ledmodels.ap3156.advice import Ap3156Adviser
from ledmodels.ap3156.chip import Ap3156Rules
from ledmodels.ap3156.datasheet import (
    DATA_MAX,
    FREQUENCIES_KHZ,
    GROUPS,
    LEVELS_UA,
    MODE_NAMES,
    NO_ACTION,
    NULL,
    SET_FREQUENCY,
    SET_MODE,
    SOFT_RESET,
    TAKES_DATA,
    Mode,
)
from ledmodels.ap3156.registers import LEVEL_BITS, Registers
from ledmodels.blocks.pulse_count.bulk.advice import TrainAdviser
from ledmodels.blocks.pulse_count.bulk.player import Decoded, PulseCountPlayer
from ledmodels.blocks.pulse_count.bulk.rules import TrainRules
from ledmodels.blocks.pulse_count.bulk.states import Bools, among, held, looked_up, prefixes
from ledmodels.blocks.pulse_count.model import Reply
from ledmodels.captures.arrays import Ints
from ledmodels.chip import Chip

# By mode and level. A level that the mode lacks gives no current.
_UA = np.array([looked_up(LEVELS_UA[mode], np.arange(DATA_MAX + 1)) for mode in Mode])


class _Rules(TrainRules, Ap3156Rules):
    pass


class _Adviser(TrainAdviser, Ap3156Adviser):
    pass


class Ap3156Player(PulseCountPlayer[Registers]):
    rules_type = _Rules

    @classmethod
    def adviser(cls, chip: Chip) -> type[Adviser]:
        return _Adviser

    def decode(self, events: Ints) -> Decoded:
        old, new, reset = self.model.registers, Registers(), among(events, [0, SOFT_RESET])

        def register(first: int, at_reset: int, written: Bools, data: Ints = events) -> Ints:
            return held(first, reset | written, np.where(reset, at_reset, data))

        instruction = prefixes(old.instruction, events, among(events, TAKES_DATA), DATA_MAX)
        to = instruction[:-1] * (events <= DATA_MAX)
        tunes = (to == SET_FREQUENCY) & among(events, FREQUENCIES_KHZ)
        khz = register(old.khz, new.khz, tunes, looked_up(FREQUENCIES_KHZ, events))
        sets_mode = (to == SET_MODE) & among(events, MODE_NAMES)
        mode = register(old.mode, new.mode, sets_mode)
        is_level = events <= looked_up({each: max(LEVELS_UA[each]) for each in Mode}, mode[:-1])
        group = to * (among(to, GROUPS) & is_level)
        levels = [
            register(*values, among(group, [n for n in GROUPS if channel in GROUPS[n]]))
            for channel, values in enumerate(zip(old.levels, new.levels, strict=True), 1)
        ]
        self.model.registers = Registers(
            int(instruction[-1]), int(khz[-1]), Mode(mode[-1]), [int(each[-1]) for each in levels]
        )

        is_first = among(events, [*NO_ACTION, *TAKES_DATA, SOFT_RESET, NULL])
        return Decoded(
            _reply,
            context=(events, instruction[:-1], np.where(among(to, GROUPS), mode[:-1], new.mode)),
            refused=~np.where(to > 0, tunes | sets_mode | (group > 0), is_first),
            switches_mode=sets_mode & (mode[1:] != mode[:-1]),
            wanted_ua=[_UA[mode - min(Mode), level] for level in levels],
            outputs={
                "pump_khz_o": khz,
                "instruction_o": instruction,
                "mode_o": mode,
                "level_o": np.sum([each << LEVEL_BITS * n for n, each in enumerate(levels)], 0),
            },
        )


def _reply(edges: int, instruction: int, mode: int) -> Reply:
    return Registers(instruction, mode=Mode(mode)).take(edges)


PLAYER = Ap3156Player
