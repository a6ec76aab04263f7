"""Disabled Current Sinks: with a sink left open, "the part will be forced to operate in 2X"."""

from ledmodels import MS, US
from ledmodels.sth4156 import Address
from ledtb.blocks.power_stage.tests import PowerSequence
from ledtb.sth4156.protocol import Sth4156Sequence


class OpenSinkHoldsThePump(Sth4156Sequence, PowerSequence):
    """No write brings the pump down. Heat and a short stop it while they last, and shutdown."""

    async def body(self) -> None:
        for n in range(6):
            await self.light()
            await self.hold(3 * self.step + 10 * US, dropout_i=1 << n)
            await self.hold(dropout_i=0)
            await self.write(Address(1 + n % 5), 1)
            self.expect(pump_mode_o=2, disabled_o=1 << n)
            port, level = ("temp_c_i", 150) if n % 2 else ("vout_short_i", 1)
            await self.settle(**{port: level})
            self.expect(pump_mode_o=0)
            await self.hold(**{port: self.chip.idle()[port]})
            await self.expect_change("pump_mode_o", 1, after=self.step, plus=3 + n % 2)
            await self.burst(1)
            self.expect(pump_mode_o=2)
            await self.send(self.host.off())
            self.expect(pump_mode_o=0, disabled_o=0)


class SecondSinkOpens(Sth4156Sequence, PowerSequence):
    """A sink that opens while another holds 2X is disabled one step later, and no sooner."""

    async def body(self) -> None:
        await self.light()
        await self.hold(7 * self.step // 2, dropout_i=0b000001)
        await self.hold(dropout_i=0b100001)
        await self.expect_change("disabled_o", 0b100001, after=self.step, plus=2)


class WriteMeetsAnOpenSink(Sth4156Sequence, PowerSequence):
    """Data a cycle before a sink is taken as open gives 1X. From that cycle on, 2X stays."""

    async def body(self) -> None:
        step = self.clock.cycles(self.step)
        latch = self.clock.cycles(self.chip["t_lat_us"] * US)
        low = self.clock.cycles(US)
        for late, sink in ((-1, 1), (1, 1), *((0, 1 << n) for n in range(6))):
            await self.write(Address.ALL, 1)
            await self.step_up()
            await self.step_up()
            # A sink is disabled on edge k + N + 2 of its dropout, and data taken on k + N + 1.
            await self.hold_cycles(step + 1 - latch - low + late, dropout_i=sink)
            await self.hold_cycles(low, en_set_i=0)
            await self.hold_cycles(latch + 2, en_set_i=1)
            await self.hold(MS // 10, dropout_i=0)
            self.expect(pump_mode_o=0 if late < 0 else 2, disabled_o=0 if late < 0 else sink)
            await self.send(self.host.off())
