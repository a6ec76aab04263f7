"""The KTD3156's host controller in loop-back."""

from ledmodels import MS
from ledtb.bench import Config
from ledtb.blocks.host import coverage
from ledtb.blocks.host.bench import Command, Cut, HostBench
from ledtb.blocks.host.sequence import HostSequence

TOP = "ktd3156_loop"
SLOWEST_PART = {"t_off_us": 20_000, "t_hold_us": 10_990}
# 1065 V over 53 kohm.
FULL_UA = 20_094

# With PWM_HZ at 20 000, this clock gives 24.1 kHz in steps of two cycles; 14 of them last 2.2 us.
FAST_PWM_CLOCK_HZ = 12_288_000
LEAST_DUTY = 14


class Ktd3156HostCoverage(coverage.HostCoverage):
    groups = {
        **coverage.GROUPS,
        "host_duty": (0, 1, 254, 255),
        "host_clamped": (LEAST_DUTY - 1, LEAST_DUTY, 255 - LEAST_DUTY, 256 - LEAST_DUTY),
    }

    def sample_command(self) -> None:
        group = "host_clamped" if self.clock.hz == FAST_PWM_CLOCK_HZ else "host_duty"
        if self.field("duty") in self.groups[group]:
            self.hit(group, self.field("duty"))


class Ktd3156HostBench(HostBench):
    configs = {
        "host": Config(12_000_000, SLOWEST_PART, TOP),
        "host_slow": Config(12_000_000, {"t_off_us": 10_000, "mode": 2}, TOP, {"HOST_HZ": 375_000}),
        "host_odd": Config(FAST_PWM_CLOCK_HZ, SLOWEST_PART, TOP, {"PWM_HZ": 20_000}),
    }
    coverage = Ktd3156HostCoverage
    fields = ("duty",)
    lighting = ({"duty": 170}, {"duty": 85})
    cuts = (Cut("pwm_i", 1), Cut("pwm_i", 0))
    rounds = 1

    def random_command(self) -> Command:
        return {"duty": self.rng.choice((0, 255, *self.rng.sample(range(256), 6)))}

    def expect_done(self, command: Command) -> None:
        test, duty = self.test, command["duty"]
        if not duty:
            self.expect_reset()
            return
        if test.clock.hz == FAST_PWM_CLOCK_HZ:
            duty = 255 if duty > 255 - LEAST_DUTY else max(duty, LEAST_DUTY)
        # To half a step, so that no other duty would pass.
        seen, wanted = test.chip.currents(test.seen), FULL_UA * duty // 255
        close = all(abs(ua - wanted) < FULL_UA // 510 for ua in seen)
        test.require(close, f"the currents are {seen} uA; duty {duty} gives {wanted}")

    def expect_reset(self) -> None:
        self.test.expect(shutdown_o=1, led_ua_o=0)


class HostDuties(HostSequence):
    """Both ends of the range, on a part that needs 11 ms for 100 % and 20 ms to shut down."""

    async def commands(self) -> None:
        await self.run({"duty": 1})
        await self.expect_pulses("pwm_i", 1, 47, 255 * 47)
        await self.run({"duty": 255})
        await self.expect_steady("pwm_i", 1, MS)
        await self.run({"duty": 254})
        await self.run({"duty": 0})


class HostLeastDuty(HostSequence):
    """Above 20 kHz, no high and no low is shorter than 2.2 us."""

    configs = ("host_odd",)

    async def commands(self) -> None:
        for asked, sent in ((1, 14), (13, 14), (14, 14), (15, 15), (241, 241)):
            await self.run({"duty": asked})
            await self.expect_pulses("pwm_i", 1, 2 * sent, 2 * 255)
        await self.run({"duty": 242})
        await self.expect_steady("pwm_i", 1, MS)


HOST = Ktd3156HostBench
