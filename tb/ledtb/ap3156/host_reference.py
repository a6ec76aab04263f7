"""The outputs of `ap3156_host`, to the cycle."""

from ledmodels import US
from ledtb.ap3156.host import HIGHEST_DATA, NULL, SOFT_RESET
from ledtb.blocks.host.bench import Command
from ledtb.blocks.pulse_count.host_reference import PulseHostReference

STANDS_ALONE = (SOFT_RESET, NULL)


class Ap3156HostReference(PulseHostReference):
    in_reset = {"sdi_o": 0}
    # Electrical Characteristics: T_SEP and T_OFF, then the soft start of a change of mode.
    settle = (256 + 40) * US
    wakes_first = True

    def defines(self, command: Command) -> bool:
        if command["off"] or command["instruction"] in STANDS_ALONE:
            return True
        return 1 <= command["data"] <= HIGHEST_DATA.get(command["instruction"], 0)

    def bursts(self, command: Command, awake: bool) -> tuple[int, ...]:
        instruction = command["instruction"]
        return (instruction,) if instruction in STANDS_ALONE else (instruction, command["data"])


REFERENCE = Ap3156HostReference
