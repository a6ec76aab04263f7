"""The envelope of six sinks behind a 1X/1.5X/2X pump, set over one wire: STH4156 and AP3156."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from ledmodels.blocks.envelope.pulse_count import SHUTDOWN, Listener, Protocol
from ledmodels.blocks.envelope.pump import STEP, STEPS_UP, PumpRange
from ledmodels.blocks.envelope.sinks import SoftStart, Stop, allow_currents, in_use, negation
from ledmodels.envelope.bound import ANSWER, Source, Span, typical
from ledmodels.envelope.heat import Heat
from ledmodels.envelope.registers import Heard, RegisterEnvelope, Registers
from ledmodels.envelope.unsure import Bits, Spell
from ledmodels.trace import RESET, TEMPERATURE
from ledmodels.units import US

MODE_2X = 2
# Two steps of the pump, and one more in which the sink still draws nothing.
OPEN_BY = 3 * STEP + ANSWER

OPEN_SINK = Source("a sink that draws nothing in 2X is disabled until shutdown", assumed=True)
OUTPUT_SHORT = Source("an output short darkens every sink", assumed=True)
UNUSED_SINK = Source("Disabled Current Sinks")
SOFT_START = Source("Electrical Characteristics, soft-start time")


class PowerStageEnvelope(RegisterEnvelope):
    protocol: ClassVar[Protocol]
    soft_start_us: ClassVar[int]
    table: ClassVar[Source]
    open_sink_forces_2x: ClassVar[bool] = False

    @abstractmethod
    def table_ua(self, registers: Registers) -> list[Span]:
        """Each sink's current in a chip that is awake."""

    def lockouts(self) -> list[Stop]:
        """Faults of the chip's own that stop it, and after which an open sink is tried again."""
        return []

    def may_blink(self, starved: Bits) -> bool:
        """Whether the soft start may be run again now, with no fault."""
        return False

    def power_on(self) -> None:
        super().power_on()
        time = self.analog_time
        self._listener = Listener(self, self.protocol)
        self._heat = Heat(self)
        lasts = self.span("t_ss_us", typical(self.soft_start_us * US), US)
        self._soft_start, self._blink = SoftStart(time, lasts), Spell(time)
        self._blink_lasts = lasts.most
        self._pump, self._running = PumpRange(time, MODE_2X), Spell(time)
        self._starving = [Spell(time) for _ in range(self.chip.channels)]
        self._disabled = Bits(0, 0)
        self._disabled_at_restart = 0

    def listen(self) -> Heard:
        return self._listener.listen()

    def currents_of(self, registers: Registers) -> list[Span]:
        if registers[SHUTDOWN] == {1}:
            return [Span(0, 0)] * self.chip.channels
        return self.table_ua(registers)

    def react(self) -> None:
        asleep = Bits.of(self.heard.registers[SHUTDOWN])
        hot = self._heat.follow(self.levels(TEMPERATURE), self.sensed(RESET))
        resets = [Stop.all_if(asleep, self.sources[SHUTDOWN]), *self.lockouts()]
        stops = [
            *resets,
            Stop.all_if(hot, self._heat.source),
            Stop.all_if(self.sensed("vout_short_i"), OUTPUT_SHORT),
        ]
        may_stop = any(stop.sinks.may for stop in stops)
        may_restart = may_stop or bool(self.heard.writing)
        stops += [
            Stop.all_if(self._soft_start.follow(negation(asleep), may_stop), SOFT_START),
            Stop(self.sensed("unused_i"), UNUSED_SINK),
        ]
        wanted_ua, dropout = self.wanted_ua, self.sensed("dropout_i")
        used = in_use(wanted_ua, stops)
        starved = Bits(dropout.must & used.must, dropout.may & used.may)
        steady = self._blink.follow(not self.may_blink(starved)).lasted(self._blink_lasts)

        self._find_open_sinks(starved, may_restart, resets)
        stops.append(Stop(self._disabled, OPEN_SINK))
        allow_currents(self, wanted_ua, self.table, stops, dropout.may if steady else -1)
        self.allow_bits("disabled_o", self._disabled, OPEN_SINK)
        self.allow_range("thermal_o", *hot, self._heat.source)

        # A sink that was disabled before the pump last fell back asks for no step.
        starved = starved._replace(must=starved.must & ~self._disabled_at_restart)
        restarted = self.time.now if asleep.must else self.heard.current_written
        modes, source = self._pump.follow(starved, may_restart, restarted)
        # After a fault it starts softly, and climbs back a step at a time.
        climbed = self._running.follow(not may_stop).lasted(self._blink_lasts + 2 * STEP + ANSWER)
        if self.open_sink_forces_2x and self._disabled.must and climbed:
            modes, source = Span(MODE_2X, MODE_2X), UNUSED_SINK
        elif self.open_sink_forces_2x and self._disabled.may:
            modes, source = Span(modes.least, MODE_2X), STEPS_UP
        self.allow_range("pump_mode_o", *modes, source)

    def _find_open_sinks(self, starved: Bits, may_restart: bool, resets: Sequence[Stop]) -> None:
        must, may = self._disabled.must, self._disabled.may | starved.may
        for n, starving in enumerate(self._starving):
            must |= starving.follow(starved.must >> n & 1 and not may_restart).lasted(OPEN_BY) << n
        if any(stop.sinks.may for stop in resets):
            must = 0
        if resets[0].sinks.must:
            may = 0
        self._disabled = Bits(must, may)
        if may_restart:
            self._disabled_at_restart = may
