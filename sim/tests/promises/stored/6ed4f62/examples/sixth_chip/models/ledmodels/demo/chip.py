"""The model, the rules and the host encoder. A real chip gives each a file of its own."""

from collections.abc import Sequence

from ledmodels import US, Chip, Host, Model, Parameter, Wave
from ledmodels.chip import find_code
from ledmodels.findings import Limit
from ledmodels.rules import Rules
from ledmodels.schedule import Timeout
from ledmodels.trace import RESET

LOW_MIN = Limit("low_min", "EN low for", "min", 1 * US, "the LED may stay lit")


class DemoModel(Model):
    def power_on(self) -> None:
        self._soft_start = Timeout(self.schedule, self.schedule.ticks(self.chip["t_ss_us"] * US))

    def react(self) -> None:
        if self._soft_start.held(self.pin["en_i"]):
            self.command("LED on")

    def outputs(self) -> dict[str, int]:
        return {"led_ua_o": 10_000 if self._soft_start.elapsed else 0}


class DemoRules(Rules):
    pins = ("en_i",)
    limits = (LOW_MIN,)

    def edge(self, t: int, pin: str, level: int) -> None:
        if level:
            self.measure(LOW_MIN, t, self.age(pin, t))

    def end(self, t: int) -> None:
        """There are no frames to leave open."""


class DemoHost(Host):
    def set_current(self, ma: float, channels: Sequence[int] | None = None) -> Wave:
        return Wave.hold(200 * US, en_i=find_code(ma, {0: 0, 1: 10_000}, "the demo's table"))

    def off(self) -> Wave:
        return self.set_current(0)


class Demo(Chip):
    name = "demo"
    title = "DEMO"
    pins = {"en": "en_i"}
    comparators = {}
    parameters = {"t_ss_us": Parameter(100, 50, 150)}
    slowest_hz = 2_000_000
    channels = 1
    model_type = DemoModel
    rules = DemoRules

    def idle(self) -> dict[str, int]:
        """It has no thermal shutdown, and so no temperature input."""
        return {RESET: 1, "en_i": 0}

    def host(self) -> DemoHost:
        return DemoHost()


CHIP = Demo
