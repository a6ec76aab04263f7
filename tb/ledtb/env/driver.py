"""A pyuvm shell around the cocotb-bus driver."""

from collections.abc import Collection

from pyuvm import uvm_driver

from cocotbext.led import WaveDriver
from cocotbext.led.binding import bind
from ledmodels import Wave
from ledmodels.errors import unknown
from ledtb.env import keys
from ledtb.env.items import WaveItem
from ledtb.env.linked import driver_of
from ledtb.env.verbosity import MEDIUM


def check_ports(wave: Wave, driven: Collection[str]) -> None:
    for _, port, _ in wave.changes:
        if port not in driven:
            raise unknown("input", port, driven)


class LedDriver(uvm_driver):
    """Plays each `WaveItem` onto the top's inputs."""

    def build_phase(self) -> None:
        self._driven = keys.DRIVEN.get(self)
        self.pins: WaveDriver = driver_of(bind(keys.DUT.get(self), list(self._driven)))
        """The cocotb-bus driver."""

    async def run_phase(self) -> None:
        while True:
            item = await self.seq_item_port.get_next_item()
            self.logger.log(MEDIUM, "drives %s", item)
            await self.drive(item)
            self.seq_item_port.item_done()

    async def drive(self, item: WaveItem) -> None:
        """Returns when the item's wave has ended."""
        check_ports(item.wave, self._driven)
        await self.pins.send(item.wave)
