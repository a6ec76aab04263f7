"""The dense workload on our bench: a file of tests, as `ledbench run --tests` takes."""

from ledbench.benchmarks.dense_words import WORDS
from ledtb.stp16cpc26.sequence import Stp16cpc26Sequence


class DenseFrames(Stp16cpc26Sequence):
    """Frame after frame with no pause, at the host encoder's 25 MHz."""

    async def body(self) -> None:
        await self.send(self.host.enable())
        for word in WORDS:
            await self.send(self.host.write(word))
            self.expect(out_o=word)
        self.expect_broken()
