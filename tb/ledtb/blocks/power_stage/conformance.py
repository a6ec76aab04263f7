"""The testpoints of the pump and the protections, which the STH4156 and the AP3156 share."""

from ledmodels import MS
from ledmodels.blocks.envelope.power_stage import OPEN_SINK, OUTPUT_SHORT, UNUSED_SINK
from ledmodels.blocks.envelope.pump import STEPS_UP
from ledmodels.envelope import CURRENTS
from ledmodels.envelope.heat import ASSUMED_RELEASE_C, ASSUMED_THRESHOLDS, ASSUMED_TRIP_C
from ledtb.blocks.power_stage.script import AUTO_DISABLE, PUMP, SURELY_COOL_C, PowerStageScript
from ledtb.conformance.suite import checks

HEAT = (CURRENTS, "thermal_o")
SOME_UNUSED = {"_1_3_6": {"unused_i": 0b100101}, "_2_4_5": {"unused_i": 0b011010}}


@checks("Thermal protection", shows=HEAT)
def thermal_shutdown(chip: PowerStageScript) -> None:
    """The chip works over its rated range, stops when far too hot, and works again once cool."""
    chip.light(3)
    for celsius in (-40, SURELY_COOL_C):
        chip.warm(celsius)
    chip.overheat()
    chip.shut_down()
    chip.light(4)


@checks("Thermal protection", shows=HEAT)
def thermal_shutdown_in_2x(chip: PowerStageScript) -> None:
    """It stops as well with the pump at its top."""
    chip.open_led(5)
    chip.overheat()


@checks(UNUSED_SINK, shows=(CURRENTS,), boards=SOME_UNUSED)
def unused_sinks(chip: PowerStageScript) -> None:
    """A sink that is tied to VOUT draws nothing, and the others are as set."""
    chip.light(1)
    chip.light(9)


@checks(UNUSED_SINK, shows=(PUMP,), boards={"": {"unused_i": 0b100101}})
def unused_sinks_and_the_pump(chip: PowerStageScript) -> None:
    """A sink that is tied to VOUT does not start the pump."""
    chip.light(1)
    chip.standing[PUMP] = UNUSED_SINK
    chip.drop_out(chip.levels["unused_i"], 3 * MS)


@checks(AUTO_DISABLE, shows=(CURRENTS, PUMP, "disabled_o"))
def open_led(chip: PowerStageScript) -> None:
    """Dropout takes the pump through 1.5X to 2X. A sink that still draws nothing is disabled."""
    for channel in range(1, chip.chip.channels + 1):
        chip.open_led(channel)


@checks(STEPS_UP, shows=(PUMP,))
def pump_steps(chip: PowerStageScript) -> None:
    """The pump steps up for any sink in use, and falls back when a current is written."""
    for sink in range(chip.chip.channels):
        chip.light(3)
        chip.drop_out(1 << sink, MS * 11 // 10, STEPS_UP)
        chip.light(4)
        chip.shut_down()


@checks(OPEN_SINK, shows=(CURRENTS, "disabled_o"))
def open_led_until_shutdown(chip: PowerStageScript) -> None:
    """A disabled sink stays off through writes, and is tried again after shutdown."""
    chip.light(3)
    chip.drop_out(0b000100, 4 * MS, OPEN_SINK)
    chip.light(5)
    chip.shut_down(assumes=OPEN_SINK)
    chip.light(6)


@checks(ASSUMED_THRESHOLDS, shows=HEAT)
def thermal_thresholds(chip: PowerStageScript) -> None:
    """The chip stops at 150 C, and starts again at 135 C."""
    trip, release = ASSUMED_TRIP_C.least, ASSUMED_RELEASE_C.least
    chip.light(3)
    for celsius in (trip - 1, trip, release + 1, release):
        chip.warm(celsius)


@checks(OUTPUT_SHORT, shows=(CURRENTS,))
def output_short(chip: PowerStageScript) -> None:
    """A short on VOUT darkens every sink while it lasts."""
    chip.light(3)
    chip.short_the_output()
