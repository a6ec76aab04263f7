"""The outputs of `sth4156_host`, to the cycle."""

from ledmodels import US
from ledtb.blocks.host.bench import Command
from ledtb.blocks.pulse_count.host_reference import PulseHostReference

# AS2Cwire Addressing: each address and its highest data. Address 1 is 17 edges.
HIGHEST_DATA = {1: 16, 2: 16, 3: 16, 4: 4, 5: 16}


class Sth4156HostReference(PulseHostReference):
    in_reset = {"en_set_o": 0}
    # Electrical Characteristics: T_LAT and T_OFF.
    settle = 500 * US

    def defines(self, command: Command) -> bool:
        highest = HIGHEST_DATA.get(command["address"], 0)
        return bool(command["off"]) or 1 <= command["data"] <= highest

    def bursts(self, command: Command, awake: bool) -> tuple[int, ...]:
        """The chip wakes at address 1."""
        if not awake and command["address"] == 1:
            return (command["data"],)
        return 16 + command["address"], command["data"]


REFERENCE = Sth4156HostReference
