"""Pump control and protections, with the comparators driven by the test."""

from collections.abc import Sequence

from ledmodels import MS, US, Wave
from ledtb.sequence import EVERY_CONFIG, LedSequence

LIT = [20] * 6
DARK = [0] * 6


class PowerSequence(LedSequence):
    @property
    def step(self) -> int:
        return self.chip["t_pump_us"] * US

    @property
    def soft_start(self) -> int:
        return self.chip["t_ss_us"] * US

    async def light(self) -> None:
        await self.send(self.host.set_current(20))
        self.expect_ma(LIT)

    async def step_up(self, turns: Sequence[int] = (1,)) -> None:
        """A dropout just long enough for one step, shared by these sets of sinks in turn."""
        for sinks in turns:
            await self.hold((self.step + 10 * US) // len(turns), dropout_i=sinks)
        await self.hold(self.soft_start, dropout_i=0)

    async def expect_dropout_counts(self, sinks: range, counts: bool) -> None:
        """On every one of these sinks, or on none. The pump must be in 1X."""
        each = [1 << n for n in sinks]
        await self.step_up(each if counts else [sum(each)])
        self.expect(pump_mode_o=int(counts))

    async def fault_in_every_state(self, port: str, level: int, darkens: bool) -> None:
        """The fault comes in shutdown, in soft start, in mid-frame and with the LEDs lit."""
        for state in range(4):
            command = Wave.hold(US) + self.host.set_current(20)
            wake = next(change.t for change in command.changes if change.value)
            mid_frame = command.changes[-1].t + US
            moment = (0, wake + self.soft_start // 2, mid_frame, command.duration)[state]
            await self.send(command | Wave.hold(moment) + Wave.hold(US, **{port: level}))
            if darkens:
                self.expect_ma(DARK)
            await self.hold(self.soft_start + US, **{port: self.chip.idle()[port]})
            self.expect_ma(LIT)
            await self.send(self.host.off())


class PumpStepBoundary(PowerSequence):
    """A dropout steps the pump up only if it lasts to the timeout's last cycle."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        cycles = self.clock.cycles(self.step)
        for dropout in (cycles - 1, cycles, cycles + 1):
            await self.light()
            await self.hold_cycles(dropout, dropout_i=1 << self.rng.randrange(6))
            await self.settle(dropout_i=0)
            self.expect(pump_mode_o=int(dropout >= cycles))


class SoftStartBoundary(PowerSequence):
    """Soft start has to run its whole time: a short on its last cycle keeps the LEDs dark."""

    configs = EVERY_CONFIG

    async def body(self) -> None:
        cycles = self.clock.cycles(self.soft_start)
        await self.light()
        await self.settle(vout_short_i=1)
        for clear in (cycles - 1, cycles, cycles + 1):
            await self.hold_cycles(clear, vout_short_i=0)
            await self.hold_cycles(3, vout_short_i=1)
            self.expect(ready_o=int(clear >= cycles))
            await self.settle()


class PumpClimbsAndFallsBack(PowerSequence):
    """Each step takes under 1 ms. Only a write or a shutdown brings the pump back to 1X."""

    async def body(self) -> None:
        for by_shutdown in (False, True):
            await self.light()
            for mode in (1, 2):
                await self.hold(dropout_i=0b000100)
                await self.hold(self.step + 10 * US)
                await self.hold(MS - self.step - 10 * US, dropout_i=0)
                self.expect(pump_mode_o=mode, disabled_o=0)
            await self.send(self.host.off() if by_shutdown else self.host.set_current(20))
            self.expect(pump_mode_o=0)


class OpenLedIsDisabled(PowerSequence):
    """A sink still in dropout in 2X is turned off, alone, until shutdown."""

    async def body(self) -> None:
        await self.light()
        for n in range(6):
            await self.hold(3 * MS if n == 0 else MS, dropout_i=1 << n)
            self.expect(pump_mode_o=2)
            self.expect_ma([0] * (n + 1) + [20] * (5 - n))
        await self.hold(dropout_i=0)
        await self.send(self.host.set_current(20))
        self.expect_ma(DARK)
        await self.send(self.host.off())
        await self.light()


class LateDropoutIsSpared(PowerSequence):
    """A sink is not taken as open on the strength of another's dropout, only of its own."""

    async def body(self) -> None:
        for n in range(6):
            await self.light()
            open_led, late = 1 << n, 1 << (n + 1) % 6
            while self.seen["pump_mode_o"] < 2:
                await self.hold(self.step // 8, dropout_i=open_led)
            await self.hold(self.step // 2)
            await self.hold(self.step * 3 // 4, dropout_i=open_led | late)
            self.expect(disabled_o=open_led)
            await self.hold(self.step)
            self.expect(disabled_o=open_led | late)
            await self.hold(dropout_i=0)
            await self.send(self.host.off())


class UnusedSinksAreIgnored(PowerSequence):
    """A sink strapped as unused draws nothing and never starts the pump; nor does a dark one."""

    async def body(self) -> None:
        await self.light()
        for n in range(6):
            await self.hold(self.step + 10 * US, unused_i=1 << n, dropout_i=1 << n)
            self.expect(pump_mode_o=0)
            self.expect_ma([20] * n + [0] + [20] * (5 - n))
            await self.settle(dropout_i=0)
        await self.hold(unused_i=0)
        await self.send(self.host.set_current(0))
        await self.hold(MS, dropout_i=0b111111)
        self.expect(pump_mode_o=0)


class FaultsInEveryState(PowerSequence):
    """Heat and a shorted output stop the LEDs whenever they come, and lose no command."""

    async def body(self) -> None:
        await self.fault_in_every_state("temp_c_i", 150, darkens=True)
        await self.fault_in_every_state("vout_short_i", 1, darkens=True)
        await self.fault_in_every_state("dropout_i", 1, darkens=False)


class ResetDuringTwoFaults(PowerSequence):
    """The LEDs wait for both faults to clear, and a reset does not hide one that is still there."""

    async def body(self) -> None:
        await self.light()
        await self.settle(vout_short_i=1)
        await self.settle(temp_c_i=150)
        await self.hold(2 * self.soft_start, vout_short_i=0)
        self.expect_ma(DARK)
        await self.reset()
        await self.send(self.host.set_current(20))
        self.expect_ma(DARK)
        await self.hold(self.soft_start + US, temp_c_i=135)
        self.expect_ma(LIT)
