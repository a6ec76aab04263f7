"""The light on its way from one command of the SM8133B's host controller to the next."""

from collections.abc import Sequence

from ledtb.blocks.host.bench import Command
from ledtb.blocks.host.transitions import EncoderTransitions, RegisterTransitions
from ledtb.sm8133b.host import REGISTERS, frame

BACKLIGHT, DIN7 = (1, 2, 3, 4, 5, 6), 7
# DC Characteristics: maximum output current.
TOTAL_UA = 200_000


class HostSingleCommands(RegisterTransitions):
    """A frame takes the LEDs that it concerns straight to their new current, and no others."""

    simulators = ("verilator",)
    total_ua = TOTAL_UA

    async def commands(self) -> None:
        for _ in range(6):
            for byte in (0x27, 0x3B, 0x41, 0x5E):
                await self._send(frame(byte))
            for _ in range(12):
                await self._send(self.bench.random_command())

    async def _send(self, command: Command) -> None:
        self.expect_direct(await self.way_of([command], self._channels_of(command)), command)

    def _channels_of(self, command: Command) -> Sequence[int]:
        """Control Data: by what each bit of the register stands for, D1 first."""
        mode = command["mode"]
        if mode not in REGISTERS:
            return (*BACKLIGHT, DIN7)
        in_b = [led for led in (3, 4, 5, 6) if self.seen["grouping_o"] >> 6 - led & 1]
        groups = [[led for led in BACKLIGHT if led not in in_b], in_b, [DIN7], []]
        if mode in (2, 3, 4):
            return groups[mode - 2]
        changed = self.seen[REGISTERS[mode]] ^ command["data"]
        by_bit = [[3], [4], [5], [6]] if mode == 1 else groups
        return [led for n, leds in enumerate(by_bit) if changed & 8 >> n for led in leds]


class HostPlaysTheEncoder(EncoderTransitions):
    """Nothing flashes, and the total stays within 200 mA."""

    total_ua = TOTAL_UA

    def request(self) -> tuple[float, Sequence[int]]:
        step, halved = self.rng.randrange(16), self.rng.randrange(2)
        if self.rng.random() < 0.25:
            return step * (10 >> halved), (DIN7,)
        some = self.rng.sample(BACKLIGHT[2:], self.rng.randint(1, 4))
        return step * (2 >> halved), self.rng.choice((BACKLIGHT, some, [1, 2, *some[1:]]))
