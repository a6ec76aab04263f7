from ledmodels import US
from ledtb.sequence import LedSequence


class DarkWhenEnFalls(LedSequence):
    """EN low puts the LED out."""

    async def body(self) -> None:
        await self.hold(110 * US, en_i=1)
        self.expect_ma([10.0])
        await self.hold(US, en_i=0)
        self.expect_ma([0.0])
