"""The light on its way from one command of the AP3156's host controller to the next."""

from collections.abc import Sequence

from ledmodels import NS, US
from ledmodels.ap3156.datasheet import LEVELS_UA
from ledtb.ap3156.host import CHANNELS, FREQUENCY, MODE, NULL
from ledtb.blocks.host.bench import Command
from ledtb.blocks.host.transitions import EncoderTransitions, RegisterTransitions

ALL = (1, 2, 3, 4, 5, 6)
# Absolute Maximum Ratings.
TOTAL_UA = 150_000
# Soft-Start: the sinks are dark for T_SS after a change of mode; and the core's pipeline.
SOFT_START = 40 * US + 100 * NS


def channels_of(command: Command) -> Sequence[int]:
    if command["off"]:
        return ALL
    if command["instruction"] in (FREQUENCY, NULL):
        return ()
    return [int(digit) for digit in CHANNELS.get(command["instruction"], "123456")]


class HostSingleCommands(RegisterTransitions):
    """A command takes its own channels straight there. Only a mode's soft start is a dip."""

    simulators = ("verilator",)
    total_ua = TOTAL_UA

    async def commands(self) -> None:
        first = ({"off": 0, "instruction": n, "data": data} for n, data in ((10, 2), (MODE, 3)))
        for n in range(80):
            command = next(first) if n < 2 else self.bench.random_command()
            way = await self.way_of([command], channels_of(command))
            self.expect_direct(way, command, dip=SOFT_START * (command["instruction"] == MODE))


class HostPlaysTheEncoder(EncoderTransitions):
    """Nothing flashes, in any mode or between two."""

    total_ua = TOTAL_UA

    def request(self) -> tuple[float, Sequence[int]]:
        table = self.rng.choice(list(LEVELS_UA.values()))
        some = sorted(self.rng.sample(ALL, self.rng.randint(1, 5)))
        return self.rng.choice(list(table.values())) / 1000, self.rng.choice((ALL, some))
