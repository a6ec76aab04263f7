"""The chip on its board: the circuit model drives the comparators."""

from dataclasses import replace

from ledmodels import MS
from ledmodels.blocks.pump import PumpMode
from ledmodels.circuit import find_circuit
from ledmodels.circuit.pump import TriModeCircuit
from ledtb.blocks.power_stage.tests import DARK, LIT, PowerSequence


class Story(PowerSequence):
    @property
    def board(self) -> TriModeCircuit:
        """A full battery, and white LEDs that need 3.6 V."""
        board = find_circuit(self.chip.name)(battery_v=4.2, vf_v=3.6, ambient_c=25, theta_ja=50)
        assert isinstance(board, TriModeCircuit)
        return board


class BatterySags(Story):
    """From 4.2 V to 2.7 V the pump steps up just where a sink falls under 150 mV."""

    async def body(self) -> None:
        board = self.board
        self.attach(board)
        await self.light()
        needs_v, load_a = 3.6 + 0.150, 6 * 0.020
        steps_v = (
            needs_v + load_a * board.r_switch_ohm,
            (needs_v + load_a * board.r_pump_ohm) / 1.5,
        )
        either_side = [step + offset for step in steps_v for offset in (0.002, -0.002)]
        for battery_v in (4.2, *either_side, 2.7):
            self.attach(replace(board, battery_v=battery_v))
            await self.hold(MS)
            self.expect(pump_mode_o=sum(battery_v < step for step in steps_v))
            self.expect_ma(LIT)
        self.expect(pump_mode_o=PumpMode.X2)


class OneLedOpens(Story):
    """D3's LED opens: the pump tries 1.5X and 2X, then gives D3 up. The others stay lit."""

    async def body(self) -> None:
        self.attach(self.board)
        await self.light()
        self.attach(replace(self.board, open=(3,)))
        await self.hold(3 * MS)
        self.expect_ma([20, 20, 0, 20, 20, 20])
        await self.send(self.host.set_current(20))
        await self.hold(MS)
        # Its datasheet has the STH4156 "forced to operate in 2X". The AP3156 falls back.
        held = self.chip.name == "sth4156"
        self.expect(pump_mode_o=PumpMode.X2 if held else PumpMode.X1, disabled_o=0b000100)


class OutputShorts(Story):
    """VOUT is shorted to ground, and the LEDs come back by themselves when it clears."""

    async def body(self) -> None:
        self.attach(self.board)
        await self.light()
        self.attach(replace(self.board, output_short=True))
        await self.hold(2 * MS)
        self.expect(short_o=1, disabled_o=0)
        self.expect_ma(DARK)
        self.attach(self.board)
        await self.hold(MS)
        self.expect_ma(LIT)


class DieOverheatsAndCools(Story):
    """Red LEDs from 5.5 V on a poor board at 85 C: the chip's own heat keeps shutting it down."""

    async def body(self) -> None:
        cool = replace(self.board, battery_v=5.5, vf_v=2.0, theta_ja=200, ambient_c=25)
        self.attach(cool)
        await self.light()
        # 3.5 V x 120 mA x 200 C/W is 84 C: safe at 25 C, and over 150 C at 85 C.
        self.attach(replace(cool, ambient_c=85))
        await self.hold(self.soft_start // 2)
        self.expect_ma(DARK)
        self.attach(cool)
        await self.hold(MS)
        self.expect_ma(LIT)
