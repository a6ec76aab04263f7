"""The outputs of `sm8133b_host`, to the cycle."""

from collections.abc import Mapping

from ledmodels import MS, US
from ledtb.bench import Config
from ledtb.blocks.host.bench import Command
from ledtb.blocks.host.reference import HostReference
from ledtb.sm8133b.host import LED_GROUPS, MODES, REGISTERS

# AC and DC Characteristics: half an SCK cycle, power-on reset and soft start.
HALF_CYCLE, RESET, SOFT_START = 1 * US, 100 * US, 3 * MS
LED_ON = 5


class Sm8133bHostReference(HostReference):
    in_reset = {"en_o": 0, "sck_o": 0, "sda_o": 0, "resetb_o": 0}

    @classmethod
    def tied_in(cls, config: Config) -> Mapping[str, int]:
        return {} if config.parameters.get("RESETB_WIRED", 1) else {"resetb_o": 1}

    def recover(self) -> int:
        self._lit = False
        self.set(self.beyond(RESET), resetb_o=1)
        return self.send(self.beyond(RESET), {"mode": 0, "data": 0})

    def defines(self, command: Command) -> bool:
        return command["mode"] in MODES

    def send(self, edge: int, command: Command) -> int:
        mode, data, half = command["mode"], command["data"], self.beyond(HALF_CYCLE)
        first, *others = map(int, f"{mode:04b}{data:04b}")
        self.set(edge, sda_o=first)
        self.set(edge := edge + half, en_o=1)
        for following in (*others, 0):
            self.set(edge := edge + half, sck_o=1)
            self.set(edge := edge + half, sck_o=0, sda_o=following)
        self.set(edge := edge + half, en_o=0)

        was_lit = self._lit
        if mode == LED_ON:
            self._lit = bool(data & LED_GROUPS)
        elif mode not in REGISTERS:
            self._lit = False
        return edge + half + (self.beyond(SOFT_START) if self._lit and not was_lit else 0)


REFERENCE = Sm8133bHostReference
