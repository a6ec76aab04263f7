"""Faults of the pump and the sinks, in a conformance script for the STH4156 or the AP3156."""

from collections.abc import Sequence
from typing import ClassVar

from ledmodels import MS, Change, Wave
from ledmodels.blocks.envelope.power_stage import (
    MODE_2X,
    OPEN_SINK,
    OUTPUT_SHORT,
    SOFT_START,
)
from ledmodels.chip import ROOM_TEMPERATURE_C
from ledmodels.envelope import CURRENTS, Source, Span
from ledmodels.envelope.heat import ASSUMED_THRESHOLDS
from ledtb.blocks.pulse_count.script import PulseCountScript
from ledtb.conformance.script import A_LOOK, EVERY_PORT, Count, Grounds, command, values_of

PUMP = "pump_mode_o"
OUTPUTS = {CURRENTS: 6 * 18, "shutdown_o": 1, PUMP: 2, "disabled_o": 6, "thermal_o": 1}

DARK_AT_FIRST = Source("the sinks are dark during the soft start", assumed=True)
AFTER_A_FAULT = Source("a fault keeps the registers, and ends by itself", assumed=True)
PUMP_MODES = Source("Functional Description")
AUTO_DISABLE = Source("General Description, auto-disable")

# Neither datasheet has a threshold or a time. Any part has acted on these.
SURELY_HOT_C, SURELY_COOL_C = 250, 85
SURELY_OPEN = 12 * MS


def modes_on_the_way_up(trace: Sequence[Change]) -> int:
    modes = values_of(trace, PUMP)
    return len(set(modes[: modes.index(MODE_2X) + 1])) if MODE_2X in modes else 0


class PowerStageScript(PulseCountScript):
    thermal: ClassVar[Source]

    def power_on(self) -> None:
        super().power_on()
        self._always: Grounds = {SOFT_START: DARK_AT_FIRST}
        self.standing |= self._always

    def went_to_sleep(self) -> None:
        self.standing = dict(self._always)

    @command
    def warm(self, celsius: int) -> None:
        """Between the rated range and any part's trip, only our own thresholds tell."""
        if celsius > SURELY_COOL_C:
            self.standing[EVERY_PORT] = ASSUMED_THRESHOLDS
        self.play(f"the die at {celsius} C", Wave.hold(MS // 4, temp_c_i=celsius))

    @command
    def overheat(self) -> None:
        text, facts = f"the die at {SURELY_HOT_C} C, then cool", (CURRENTS, "thermal_o")
        self._fault(text, self.thermal, facts, "temp_c_i", SURELY_HOT_C, ROOM_TEMPERATURE_C)
        self.play("", Wave.hold(A_LOOK), {"thermal_o": self.thermal})

    @command
    def short_the_output(self) -> None:
        self.standing[EVERY_PORT] = OUTPUT_SHORT
        self.play("a short on VOUT", Wave.hold(MS, vout_short_i=1) + Wave.hold(MS, vout_short_i=0))

    @command
    def drop_out(self, sinks: int, duration: int, assumes: Source | None = None) -> None:
        if assumes:
            self.standing[EVERY_PORT] = assumes
        wave = Wave.hold(duration, dropout_i=sinks) + Wave.hold(A_LOOK, dropout_i=0)
        self.play(f"dropout_i at {sinks:#08b} for a while", wave)

    @command
    def open_led(self, channel: int) -> None:
        """From shutdown, so that the sink is lit and the pump in 1X."""
        if self.awake:
            self.shut_down()
        self.light(2)
        climb = Count(
            PUMP, "modes on the way from 1X to 2X", modes_on_the_way_up, Span(3, 3), PUMP_MODES
        )
        wave = Wave.hold(SURELY_OPEN, dropout_i=1 << channel - 1)
        on_time: Grounds = {CURRENTS: OPEN_SINK, "disabled_o": OPEN_SINK}
        self.play(f"the LED of channel {channel} opens", wave, on_time, [climb])
        self.play("", Wave.hold(A_LOOK), dict.fromkeys(on_time, AUTO_DISABLE))
        self.standing[EVERY_PORT] = OPEN_SINK
        self.play("", Wave.hold(A_LOOK, dropout_i=0))

    def _fault(
        self, text: str, section: Source, ports: Sequence[str], port: str, level: int, idle: int
    ) -> None:
        """That these ports show the fault is the datasheet's. What follows it is not."""
        self.standing[EVERY_PORT] = AFTER_A_FAULT
        self.protect(text, AFTER_A_FAULT, dict.fromkeys(ports, section), **{port: level})
        self.play("", Wave.hold(MS, **{port: idle}))
