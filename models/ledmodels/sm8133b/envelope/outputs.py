"""The SM8133B's currents, pump and LDO, given what its registers may hold."""

from ledmodels.blocks.envelope.pump import PumpRange
from ledmodels.blocks.envelope.sinks import SoftStart, Stop, allow_currents, in_use, negation
from ledmodels.envelope.bound import Source, Span, typical
from ledmodels.envelope.heat import Heat
from ledmodels.envelope.registers import Heard, RegisterEnvelope, Registers
from ledmodels.envelope.unsure import Bits
from ledmodels.sm8133b import datasheet
from ledmodels.sm8133b.datasheet import A_GROUP, B_GROUP, DIN7, LDO, LED_GROUPS, Mode
from ledmodels.sm8133b.envelope.ldo import Overcurrent
from ledmodels.sm8133b.envelope.serial import REGISTERS, Listener
from ledmodels.trace import RESET, TEMPERATURE
from ledmodels.units import US

# Half of a temperature in degrees C means nothing, so it is the typical threshold's lead over the
# highest rated junction temperature that may be off by half.
_JUNCTION_MAX_C = 125
_LEAD_C = typical(datasheet.TRIP_C - _JUNCTION_MAX_C)
_HYSTERESIS_C = typical(datasheet.TRIP_C - datasheet.RELEASE_C)
TRIP_C = Span(_JUNCTION_MAX_C + _LEAD_C.least, _JUNCTION_MAX_C + _LEAD_C.most)
RELEASE_C = Span(TRIP_C.least - _HYSTERESIS_C.most, TRIP_C.most - _HYSTERESIS_C.least)

SOFT_START = Span(typical(datasheet.SOFT_START_US * US).least, datasheet.SOFT_START_MAX_US * US)

LED_ON = Source('Control Data, mode data "5H"')
TABLE = Source("Control Data, LED drive current")
LDO_SECTION = Source("LDO (Low Dropout Voltage Regulator)")
LDO_IN_HEAT = Source("heat stops the LDO too", assumed=True)
THERMAL = Source("Thermal Shutdown Circuit")
STARTING = Source("DC Characteristics, soft start time")
UNUSED_SINK = Source("an unused sink draws nothing", assumed=True)


class Sm8133bEnvelope(RegisterEnvelope):
    sources = {
        port: Source(f'Serial Interface; Control Data, mode data "{mode:X}H"')
        for mode, port in REGISTERS.items()
    }

    def power_on(self) -> None:
        super().power_on()
        time = self.analog_time
        self._listener = Listener(self)
        self._heat = Heat(self, TRIP_C, RELEASE_C, THERMAL)
        self._soft_start = SoftStart(time, self.span("t_ss_us", SOFT_START, US))
        self._pump = PumpRange(time, top=1)
        self._overcurrent = Overcurrent(self, time)

    def listen(self) -> Heard:
        return self._listener.listen()

    def currents_of(self, registers: Registers) -> list[Span]:
        groups = [_group_ua(registers, A_GROUP), _group_ua(registers, B_GROUP)]
        wanted = []
        for channel in datasheet.BACKLIGHT:
            in_b = _flag(registers, Mode.GROUPING, datasheet.GROUPING_BITS.get(channel, 0))
            one, other = groups[in_b.must], groups[in_b.may]
            wanted.append(Span(min(one.least, other.least), max(one.most, other.most)))
        return [*wanted, _group_ua(registers, DIN7)]

    def react(self) -> None:
        hot = self._heat.follow(self.levels(TEMPERATURE), self.sensed(RESET))
        self.allow_range("thermal_o", *hot, THERMAL)
        self.allow_range("standby_o", *negation(self._on(LED_GROUPS | LDO)), LED_ON)
        self._bound_sinks(hot)
        self._bound_ldo(hot)

    def _bound_sinks(self, hot: Bits) -> None:
        on, wanted_ua, dropout = self._on(LED_GROUPS), self.wanted_ua, self.sensed("dropout_i")
        stops = [
            Stop.all_if(negation(on), LED_ON),
            Stop.all_if(hot, THERMAL),
            Stop.all_if(self._soft_start.follow(on, hot.may), STARTING),
            Stop(self.sensed("unused_i"), UNUSED_SINK),
        ]
        allow_currents(self, wanted_ua, TABLE, stops, dimmed=dropout.may)
        used = in_use(wanted_ua, stops)
        starved = Bits(dropout.must & used.must, dropout.may & used.may)
        standby = not self._on(LED_GROUPS | LDO).may
        restarted = self.time.now if standby else self.heard.current_written
        modes, source = self._pump.follow(starved, hot.may or self.heard.writing, restarted)
        self.allow_range("pump_mode_o", *modes, source)

    def _bound_ldo(self, hot: Bits) -> None:
        on = self._on(LDO)
        enabled = Bits(on.must & ~hot.may, on.may & ~hot.must)
        # Only a reset, or a frame that might be one, writes them all.
        may_reset = len(self.heard.writing) == len(REGISTERS)
        overcurrent = self.sensed("ldo_oc_i")
        stopped = self._overcurrent.follow(enabled, overcurrent, may_reset, self.heard.reset)
        low, high = enabled.must & ~stopped.may, enabled.may & ~stopped.must
        self.allow_range("ldo_on_o", low, high, LDO_IN_HEAT if hot.must else LDO_SECTION)

    def _on(self, mask: int) -> Bits:
        return _flag(self.heard.registers, Mode.LED_ON, mask)


def _flag(registers: Registers, mode: Mode, mask: int) -> Bits:
    return Bits.of(int(value & mask != 0) for value in registers[REGISTERS[mode]])


def _group_ua(registers: Registers, group: int) -> Span:
    on, halved = _flag(registers, Mode.LED_ON, group), _flag(registers, Mode.SYSTEM, group)
    dimming, maximum = registers[REGISTERS[datasheet.DIMMING[group]]], datasheet.MAXIMUM_UA[group]
    least = on.must * maximum[halved.may] * min(dimming) // datasheet.DIMMING_STEPS
    most = on.may * maximum[halved.must] * max(dimming) // datasheet.DIMMING_STEPS
    return Span(least, most)
