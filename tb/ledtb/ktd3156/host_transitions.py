"""The light on its way from one duty of the KTD3156's host controller to the next."""

from collections.abc import Iterable, Sequence

from ledmodels.trace import unpack_currents
from ledmodels.transitions import Transition, mean_light
from ledtb.blocks.host.transitions import TransitionSequence, every_pair
from ledtb.ktd3156.host import FULL_UA

# At 12 MHz: the host's period, and that of the chip's 22 kHz dimming.
PWM_CYCLES, DIMMING_CYCLES = 255 * 47, 545
# Assumed: a duty shows to 0.5 % of full scale.
ACCURACY_UA = FULL_UA // 200


class DutyTransitions(TransitionSequence):
    # Every way to or from 0 and 255 takes 11 to 22 ms.
    simulators = ("verilator",)

    def currents(self, value: int) -> Sequence[int]:
        """What the sinks draw, not the mean that the core claims."""
        return unpack_currents(value, self.chip.channels)

    async def walk(self, mode: int, duties: Iterable[int], period_cycles: int) -> None:
        """From shutdown and back. The mean of each dimming period lies between the two duties."""
        await self.host_cycles(1, mode_i=mode - 1)
        await self.run({"duty": 0})
        period, old = self.clock.edge(period_cycles), 0
        for duty in duties:
            start = self.now
            await self.run({"duty": duty})
            means = mean_light(self.light, range(start, self.now + period // 100, period))
            old_ua, new_ua = ([FULL_UA * n // 255] * self.chip.channels for n in (old, duty))
            way = Transition(means, start, self.now, old_ua, new_ua, tolerance_ua=ACCURACY_UA)
            self.expect_direct(way, f"mode {mode}, duty {old} to {duty}")
            old = duty


class HostDutyPairsInDirectPwm(DutyTransitions):
    """Modes 2 and 4: every pair of off, the least, each side of the threshold and the most."""

    async def commands(self) -> None:
        await self.walk(2, every_pair((0, 1, 63, 64, 254, 255)), PWM_CYCLES)
        await self.walk(4, every_pair((0, 1, 31, 32, 254, 255)), PWM_CYCLES)


class HostDutyPairsInFixedPwm(DutyTransitions):
    """Modes 1 and 3: every pair of off, PWM dimming, analog dimming and a pin held high."""

    async def commands(self) -> None:
        await self.walk(1, every_pair((0, 51, 128, 255)), DIMMING_CYCLES)
        await self.walk(3, (1, 31, 1, 32, 31, 254, 0), DIMMING_CYCLES)
