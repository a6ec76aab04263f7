"""Tests of the wire itself, whatever the counts mean."""

from ledmodels import US
from ledmodels.blocks.pulse_count.sender import Sender
from ledtb.blocks.pulse_count.timing import timeout_cycles, wire_of
from ledtb.sequence import EVERY_CONFIG, LedSequence


class WireSequence(LedSequence):
    @property
    def sender(self) -> Sender:
        return Sender(wire_of(self.chip))

    async def level(self, value: int, cycles: int) -> None:
        await self.hold_cycles(cycles, **{self.sender.wire.port: value})

    async def wake(self) -> None:
        await self.send(self.sender.level(1, self.sender.pause))


class LatchBoundary(WireSequence):
    """A high ends a burst on the timeout's last cycle, and not one cycle sooner."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        cycles = timeout_cycles(self.chip, self.clock, self.sender.wire.latch_setting)
        await self.wake()
        for high, edges_counted in ((cycles - 1, 3), (cycles, 1), (cycles + 1, 1)):
            await self.send(self.sender.pulses(1) + self.sender.level(0, US))
            await self.level(1, high)
            await self.send(self.sender.pulses(1))
            self.expect(edges_o=edges_counted)
            await self.hold(self.sender.pause)


class OffBoundary(WireSequence):
    """A low shuts the chip down, and resets it, on the timeout's last cycle and no sooner."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        cycles = timeout_cycles(self.chip, self.clock, "t_off_us")
        for low in (cycles - 1, cycles, cycles + 1):
            await self.send(self.host.set_current(20))
            await self.level(0, low)
            await self.level(1, 2)
            self.expect(shutdown_o=int(low >= cycles))
            await self.send(self.host.off())
            self.expect_ma([0] * 6)


class LimitsMetExactly(WireSequence):
    """The shortest and longest legal levels all count, and the shortest legal pause latches."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        wire = self.sender.wire
        await self.wake()
        for low in (wire.low_min, wire.level_max):
            for high in (wire.high_min, wire.level_max):
                await self.hold(self.rng.randrange(1, US))
                await self.send(Sender(wire, low, high).pulses(2) + self.sender.level(0, low))
                await self.send(self.sender.level(1, US))
                self.expect(edges_o=3, shutdown_o=0)
                await self.hold(wire.timeout_max - US)
                await self.send(self.sender.pulses(1))
                self.expect(edges_o=1)
                await self.hold(wire.timeout_max)
        await self.send(self.sender.level(0, wire.timeout_max))
        await self.level(1, 2)
        self.expect(shutdown_o=1)
        self.expect_broken()


class CountSaturates(WireSequence):
    """However long a burst is, its count never wraps round to a command."""

    async def body(self) -> None:
        await self.send(self.host.set_current(20))
        top = self.sender.wire.count_max
        await self.send(self.sender.pulses(top + 1 + 5))
        self.expect(edges_o=top)
        await self.hold(self.sender.pause)
        self.expect_ma([20] * 6)


class ResetInMidFrame(WireSequence):
    """Power-on reset drops the burst so far, and every register."""

    async def body(self) -> None:
        await self.hold(US)
        at_reset = dict(self.seen)
        await self.send(self.host.set_current(0.5))
        await self.send(self.sender.pulses(7) + self.sender.level(0, US))
        await self.reset()
        self.expect(**at_reset)
        # A second one finds the chip asleep, and must leave it so.
        await self.hold(US)
        await self.reset()
        await self.settle()
        self.expect(**at_reset)
        await self.send(self.host.set_current(20))
        self.expect_ma([20] * 6)
