"""A test, coverage and traffic. A real chip gives each a file of its own."""

from collections.abc import Iterator
from random import Random

from ledmodels.demo.chip import Demo

from ledmodels import US, Chip, Clock, Wave
from ledtb.bench import Bench, Config
from ledtb.blocks.traffic import near
from ledtb.coverage import Coverage
from ledtb.sequence import LedSequence


class LightsAfterSoftStart(LedSequence):
    """EN high gives 10 mA after 100 us."""

    async def body(self) -> None:
        await self.hold(en_i=1)
        await self.expect_change("led_ua_o", 10_000, after=100 * US, plus=2)


class DemoCoverage(Coverage):
    groups = {"led": ("on",)}

    def sample(self) -> None:
        if self.rose("led_ua_o"):
            self.hit("led", "on")


def traffic(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    while True:
        yield Wave.hold(near(rng, clock, chip["t_ss_us"] * US), en_i=1) + Wave.hold(US, en_i=0)


BENCH = Bench(Demo, {"default": Config()}, DemoCoverage, traffic)
