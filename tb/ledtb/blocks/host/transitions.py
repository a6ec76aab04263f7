"""The words in which a test judges the light on its way from one host command to the next."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import ClassVar, TypeVar

from cocotbext.led import ChangeMonitor
from cocotbext.led.binding import bind
from ledmodels import Change
from ledmodels.adapter import find_adapter
from ledmodels.errors import InputError
from ledmodels.transitions import Kind, Light, Transition
from ledmodels.units import S, format_time, microamperes
from ledtb.blocks.host.bench import Command
from ledtb.blocks.host.sequence import HostSequence

T = TypeVar("T")


def every_pair(states: Sequence[T]) -> Iterator[T]:
    """The shortest walk in which each state follows each, itself included."""
    for n, state in enumerate(states):
        yield state
        for later in states[n + 1 :]:
            yield from (state, later)
    yield states[0]


class TransitionSequence(HostSequence):
    """Keeps `light`, the current in each sink at each instant, as the core shows it."""

    time_limit = 2 * S
    light_port: ClassVar[str] = "led_ua_o"

    async def body(self) -> None:
        self.light: list[Light] = []
        ChangeMonitor(bind(self.context.dut, [self.light_port]), self._note, self.context.origin)
        await super().body()

    def currents(self, value: int) -> Sequence[int]:
        return self.chip.currents({self.light_port: value})

    def expect_direct(
        self, way: Transition, what: object, *, flash: int = 0, dip: int = 0, stray: int = 0
    ) -> None:
        """It arrives, and no kind of excursion lasts longer than the chip forces."""
        forced: dict[Kind, int] = {"flash": flash, "dip": dip, "stray": stray, "total": 0}
        for kind, longest in forced.items():
            if (lasts := way.duration(kind)) > longest:
                excess = f"{format_time(lasts)} in all, where {format_time(longest)} is forced"
                self.require(False, f"{what}: {way.excursions(kind)[0]}; {excess}")
        self.require(way.arrived, f"{what}: the light ends at {way.light[-1].ua}, not {way.new} uA")

    def _note(self, change: Change) -> None:
        self.light.append(Light(change.t, tuple(self.currents(change.value))))


class RegisterTransitions(TransitionSequence):
    """For a chip that holds its currents in registers."""

    total_ua: ClassVar[int]

    async def way_of(
        self, commands: Iterable[Command], channels: Collection[int], ma: float | None = None
    ) -> Transition:
        """`channels`, numbered from 1, go to `ma`, or wherever the checked registers put them."""
        start, old = self.now, self.light[-1].ua
        for command in commands:
            await self.run(command)
        new = self.light[-1].ua
        if ma is not None:
            new = tuple(microamperes(ma) if n in channels else ua for n, ua in enumerate(old, 1))
        addressed = [channel - 1 for channel in channels]
        return Transition(self.light, start, self.now, old, new, addressed, self.total_ua)


class EncoderTransitions(RegisterTransitions):
    """The Python encoder's commands, played through the host controller as the FPGA plays them."""

    simulators = ("verilator",)
    steps: ClassVar[int] = 40

    @abstractmethod
    def request(self) -> tuple[float, Sequence[int]]:
        """Arguments for `set_current`, which may refuse them."""

    @abstractmethod
    def judge(self, way: Transition, commands: Sequence[Command], what: str) -> None:
        """Calls `expect_direct` with whatever the chip forces on this way."""

    async def commands(self) -> None:
        encoder = find_adapter(self.chip.name)(self.chip)
        everything = range(1, self.chip.channels + 1)
        played = 0
        while played < self.steps:
            encoder.commands.clear()
            if self.rng.random() < 0.15:
                encoder.off()
                what, way = "off()", await self.way_of(encoder.commands, everything, 0)
            else:
                ma, channels = self.request()
                try:
                    encoder.set_current(ma, channels)
                except InputError:
                    self.require(not encoder.commands, "a refused request left commands behind")
                    continue
                what = f"set_current({ma:g}, {list(channels)})"
                way = await self.way_of(encoder.commands, channels, ma)
            self.judge(way, encoder.commands, f"{what} from {way.old} uA, as {encoder.commands}")
            played += 1
