"""The light on its way from one command of the STH4156's host controller to the next."""

from collections.abc import Sequence

from ledmodels import NS, US
from ledmodels.sth4156.datasheet import LEVELS_UA
from ledtb.blocks.host.transitions import EncoderTransitions, RegisterTransitions

ALL, MAIN, SUB = (1, 2, 3, 4, 5, 6), (1, 2, 3, 4), (5, 6)
# Absolute Maximum Ratings.
TOTAL_UA = 180_000
# The host's pulse and pause; the slowest part's T_LAT; T_SS; and the core's pipeline.
PULSE, PAUSE, T_LAT, T_SS, LATENCY = 2 * US, 550 * US, 500 * US, 100 * US, 100 * NS


def flash_at_wake(address: int, data: int) -> int:
    """From the end of the soft start until the data is latched. Address 1 needs no burst."""
    addressing = 0 if address == 1 else (16 + address) * PULSE + PAUSE
    return addressing + (data - 1) * PULSE + T_LAT - T_SS + LATENCY


class HostWakeFlash(RegisterTransitions):
    """AS2Cwire Serial Interface: the chip wakes at 20 mA and at address 1, so the data is first."""

    total_ua = TOTAL_UA

    async def commands(self) -> None:
        for address, data, ma in ((1, 16, 0), (1, 1, 20), (1, 2, 17.8), (4, 3, 15)):
            command = {"address": address, "data": data}
            way = await self.way_of([command], ALL, ma)
            self.expect_direct(way, command, flash=flash_at_wake(address, data))
            self.expect_direct(await self.way_of([{"off": 1}], ALL, 0), "off")


class HostSingleCommands(RegisterTransitions):
    """Once the chip is awake, a write takes its own channels straight to their new current."""

    simulators = ("verilator",)
    total_ua = TOTAL_UA

    async def commands(self) -> None:
        for _ in range(60):
            command, asleep = self.bench.random_command(), self.seen["shutdown_o"]
            address, data = command["address"], command["data"]
            to_all = asleep or command["off"]
            way = await self.way_of(
                [command], ALL if to_all else {2: MAIN, 3: SUB}.get(address, ALL)
            )
            wakes = asleep and not command["off"]
            self.expect_direct(way, command, flash=flash_at_wake(address, data) if wakes else 0)


class HostPlaysTheEncoder(EncoderTransitions):
    """Only waking flashes, and that ends with the first burst."""

    total_ua = TOTAL_UA
    wake_flash = flash_at_wake(address=1, data=16)

    def request(self) -> tuple[float, Sequence[int]]:
        ua = self.rng.choice(
            [(50, 500, 1000, 2000), *(list(t.values()) for t in LEVELS_UA.values())]
        )
        return self.rng.choice(ua) / 1000, self.rng.choice((ALL, ALL, MAIN, SUB))
