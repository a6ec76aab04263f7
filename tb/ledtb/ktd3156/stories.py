"""The chip on the datasheet's board: the circuit model drives the comparators."""

from dataclasses import replace

from ledmodels import MS, US
from ledmodels.ktd3156 import pwm
from ledmodels.ktd3156.circuit import Ktd3156Circuit
from ledtb.ktd3156.sequence import STRINGS, Ktd3156Sequence, mask

# Six strings of six 3.2 V LEDs, with OVP at 36 V.
BOARD = Ktd3156Circuit()


class OneStringOpens(Ktd3156Sequence):
    """S4's string opens: VOUT climbs to OVP, S4 is turned off, and the others never blink."""

    async def body(self) -> None:
        self.attach(BOARD)
        await self.expect_lit(STRINGS)
        since = self.now
        self.attach(replace(BOARD, open=(4,)))
        await self.expect_lit([1, 2, 3, 5, 6])
        self.expect(fault_o=mask([4]))
        self.require(len(self.probe.levels(1, since)) == 1, "S1 was disturbed")


class ThreeLedsShort(Ktd3156Sequence):
    """Three shorted LEDs put S2 over 8.5 V, and off after 70 ms. Two in S5's string do not."""

    async def body(self) -> None:
        self.attach(BOARD)
        await self.light()
        self.attach(replace(BOARD, shorted=(2, 2, 2, 5, 5)))
        await self.send(pwm(0.5, 1000, 70))
        self.expect_mean(0.5, since=self.now - MS)
        await self.expect_lit([1, 3, 4, 5, 6])
        self.expect(fault_o=mask([2]))


class FourStringsFitted(Ktd3156Sequence):
    """S5 and S6 are grounded. They are not blamed when S1's string opens and OVP trips."""

    async def body(self) -> None:
        board = replace(BOARD, unused=(5, 6))
        self.attach(board)
        await self.expect_lit([1, 2, 3, 4])
        self.attach(replace(board, open=(1,)))
        await self.expect_lit([2, 3, 4])
        self.expect(fault_o=mask([1]))


class SupplyAndOutputFail(Ktd3156Sequence):
    """The battery sags to 2.7 V and then under the lockout; later VOUT is shorted."""

    async def body(self) -> None:
        for board, lit in (
            (replace(BOARD, battery_v=2.7), STRINGS),
            (replace(BOARD, brownout_v=2.3), ()),
            (BOARD, STRINGS),
            (replace(BOARD, output_short=True), ()),
            (BOARD, STRINGS),
        ):
            self.attach(board)
            await self.expect_lit(lit)
            self.expect(fault_o=0)


class DieOverheatsAndCools(Ktd3156Sequence):
    """On a poor board at 85 C, 90 % trips thermal shutdown. At 25 C the LEDs stay lit."""

    async def body(self) -> None:
        cool = replace(BOARD, theta_ja=300)
        self.attach(cool)
        await self.expect_lit(STRINGS, duty=0.9)
        since = self.now
        self.attach(replace(cool, ambient_c=85))
        await self.hold(5 * US)
        dark = any(not level.ua for level in self.probe.levels(1, since))
        self.require(dark, "the die never shut down")
        self.attach(cool)
        await self.expect_lit(STRINGS, duty=0.9)
