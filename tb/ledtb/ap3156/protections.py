"""What the AP3156 adds to the power stage: UVLO, OVP, and a soft start on every mode switch."""

from dataclasses import replace

from ledmodels import MS, US, Wave
from ledmodels.ap3156.circuit import Ap3156Circuit
from ledtb.ap3156.protocol import Ap3156Sequence
from ledtb.blocks.power_stage.tests import DARK, LIT, PowerSequence
from ledtb.blocks.thermal.tests import ThermalSweep


class ThermalThresholds(ThermalSweep):
    """The datasheet gives no limit, so 150 C and 135 C are assumed."""

    trip_and_release_c = (150, 135)


class SupplyFaultsInEveryState(PowerSequence):
    """UVLO stops the LEDs whenever it comes. Neither it nor OVP loses a command."""

    async def body(self) -> None:
        await self.fault_in_every_state("uvlo_i", 1, darkens=True)
        await self.fault_in_every_state("ovp_i", 1, darkens=False)


class LeavingStandByIsSoft(Ap3156Sequence, PowerSequence):
    """After heat or UVLO the LEDs wait 40 us, then come back as the registers say."""

    async def body(self) -> None:
        registers = await self.change_every_register()
        for port, fault, clear, latency in (("temp_c_i", 150, 135, 3), ("uvlo_i", 1, 0, 2)):
            await self.hold(100 * US, **{port: fault})
            self.expect(led_ua_o=0, shutdown_o=0, **registers)
            await self.hold(**{port: clear})
            await self.expect_change("ready_o", 1, after=40 * US, plus=latency)
            self.expect_ma(DARK)
            await self.settle()
            self.expect_ma([12.5] * 6)


class NewCurrentModeIsSoft(Ap3156Sequence, PowerSequence):
    """A new current mode darkens the LEDs for 40 us. Writing the same mode again does not."""

    async def body(self) -> None:
        await self.light()
        for meanwhile in (DARK, [25] * 6):
            await self.sequences(9)
            # The last high lasts 1 us already, so this ends just after T_SEP has.
            await self.send(self.host.wire.pulses(3) + Wave.hold(128 * US))
            for wait_us, currents in ((0, meanwhile), (39, meanwhile), (1, [25] * 6)):
                await self.hold(wait_us * US)
                self.expect_ma(currents)
            await self.hold(128 * US)


class OpenSinkLetsThePumpFallBack(PowerSequence):
    """This datasheet forces no mode: once the open sink is disabled, a write gives 1X again."""

    async def body(self) -> None:
        await self.light()
        await self.hold(3 * MS, dropout_i=1)
        await self.send(self.host.set_current(20))
        await self.hold(MS)
        self.expect(pump_mode_o=0, disabled_o=1)


class PumpStepIsSoft(PowerSequence):
    """Each step up darkens the LEDs for 40 us, and the next still comes within 1 ms."""

    async def body(self) -> None:
        await self.light()
        await self.hold(500 * US, dropout_i=0b000010)
        for mode in (1, 2):
            self.expect(pump_mode_o=mode - 1)
            self.expect_ma(LIT)
            for dark in (1 * US, 39 * US):
                await self.hold(dark)
                self.expect(pump_mode_o=mode, led_ua_o=0)
            await self.hold(500 * US)


class OnlyCurrentsRestartThePump(Ap3156Sequence, PowerSequence):
    """A level, a mode or a soft reset brings the pump back to 1X. No other sequence does."""

    async def body(self) -> None:
        for command in ((16, 1), (9, 1), (33,)):
            await self.sequences(10, 1)
            await self.step_up()
            await self.sequences(8, 1, 9, 4, 5, 1, 2, 10, 34, 22)
            self.expect(pump_mode_o=1)
            await self.sequences(*command)
            self.expect(pump_mode_o=0)


class OnlyLitSinksStartThePump(Ap3156Sequence, PowerSequence):
    """In each mode, dropout counts on a level that draws current, and not on one that is 0 mA."""

    async def body(self) -> None:
        for level in (1, 2, 3, 4, 5, 6, 8, 9, 16, 17, 32):
            await self.sequences(10, level)
            for mode, lit in ((2, level <= 4), (1, level <= 31)):
                await self.write(9, mode)
                await self.expect_dropout_counts(range(6), lit)


class OverVoltagePausesThePump(PowerSequence):
    """OVP stops the switching for as long as it lasts. The mode and the LEDs carry on."""

    async def body(self) -> None:
        await self.light()
        for mode in (0, 1, 2):
            await self.hold(MS, ovp_i=1)
            self.expect(ovp_o=1, pumping_o=0, pump_mode_o=mode)
            self.expect_ma(LIT)
            await self.settle(ovp_i=0)
            self.expect(ovp_o=0, pumping_o=int(mode > 0))
            await self.step_up()


class OpenLedRaisesTheOutput(PowerSequence):
    """An open LED drives the pump to 2X, and from 4.2 V that is too much: OVP holds VOUT."""

    async def body(self) -> None:
        self.attach(Ap3156Circuit(battery_v=4.2, open=(6,)))
        await self.send(self.host.set_current(20))
        await self.hold(3 * MS)
        self.expect(pump_mode_o=2, ovp_o=1, pumping_o=0)
        self.expect_ma([20] * 5 + [0])
        await self.send(self.host.set_current(20))
        self.expect(pump_mode_o=0, ovp_o=0)


class BatteryBrownsOut(PowerSequence):
    """A sagging supply disables no sound sink. After the lockout an open one has a new chance."""

    async def body(self) -> None:
        board = Ap3156Circuit(battery_v=4.2, vf_v=3.9)
        self.attach(board)
        await self.light()
        self.attach(replace(board, brownout_v=2.4, open=(3,)))
        await self.hold(3 * MS)
        self.expect(uvlo_o=0, pump_mode_o=2, disabled_o=0b000100)
        self.attach(replace(board, brownout_v=2.0))
        await self.hold(MS)
        self.expect(uvlo_o=1, pump_mode_o=0, led_ua_o=0)
        self.attach(board)
        await self.hold(MS)
        self.expect_ma(LIT)
