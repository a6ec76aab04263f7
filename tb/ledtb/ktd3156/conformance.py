"""What `ledbench conform ktd3156` tests."""

from ledmodels import MS
from ledmodels.envelope import CURRENTS, Source, typical
from ledmodels.ktd3156 import Ktd3156
from ledmodels.ktd3156.datasheet import (
    CHANNELS,
    DUTY_MIN_PERCENT,
    MODES,
    PWM_MAX_HZ,
    PWM_MIN_HZ,
    T_FAULT,
)
from ledmodels.ktd3156.envelope import limits
from ledtb.blocks.traffic import spread
from ledtb.conformance.script import A_LOOK, EVERY_PORT, PROTECTION_TIME
from ledtb.conformance.suite import RANDOM, Suite, checks
from ledtb.ktd3156.script import (
    AFTER_A_STOP,
    MEAN,
    ONLY_SHUTDOWN_CLEARS,
    Ktd3156Script,
    within_the_accuracy,
)

LIGHT = (CURRENTS, MEAN)
STRINGS = (CURRENTS, "fault_o", "enabled_o")
STOPPED = (CURRENTS, "enabled_o")

# MODE is a resistor, so a design may read it at power-on alone.
EACH_MODE = {f"_in_mode_{n + 1}": {"mode_i": n} for n in range(len(MODES))}
FAULT_DELAY = typical(T_FAULT)
# The envelope's closest bound on a mean at 22 kHz is over 11.6 ms, and has its own start.
A_WHOLE_WINDOW = 24 * MS
RANDOM_DUTIES = 12

LEAST_DUTY = Source("below 20 kHz a duty may be under 4 %", assumed=True)


@checks(limits.TABLE_1, boards=EACH_MODE)
def dimming(chip: Ktd3156Script) -> None:
    """Above the threshold a steady current; below it pulses, of the right peak, rate and mean."""
    threshold = chip.threshold
    for duty in (0.5, 0.96, 0.75, threshold + 0.015, threshold - 0.015, 0.04):
        chip.dim(duty, 5_000)
    chip.dim(threshold * 0.6, 5_000, steady=1 * MS if chip.mode.direct else A_WHOLE_WINDOW)
    chip.dim(0.4, 5_000)


@checks("Electrical Characteristics, F_PWM and D_PWM", boards=EACH_MODE)
def frequencies(chip: Ktd3156Script) -> None:
    """100 Hz and 30 kHz, by current and by pulses, and the least duty at 20 and 30 kHz."""
    least = DUTY_MIN_PERCENT / 100
    for duty, hz in (
        (0.6, PWM_MAX_HZ),
        (least, PWM_MAX_HZ),
        (1 - least, PWM_MAX_HZ),
        (least, 20_000),
        (0.9, PWM_MIN_HZ),
        (least, PWM_MIN_HZ),
    ):
        chip.dim(duty, hz)


@checks(limits.ANALOG_DIMMING)
def held_high(chip: Ktd3156Script) -> None:
    """A pin that stays high gives full scale: from shutdown, and from either kind of dimming."""
    chip.hold_high()
    for duty in (0.08, 0.6):
        chip.dim(duty, 10_000)
        chip.hold_high()


@checks(limits.SHUTDOWN, shows=(*LIGHT, "shutdown_o"))
def shutdown(chip: Ktd3156Script) -> None:
    """A low of 20 ms shuts the chip down, from either kind of dimming, and PWM wakes it."""
    for duty in (0.7, 0.08):
        chip.dim(duty, 2_000)
        chip.shut_down()
    chip.hold_high()
    chip.shut_down()


@checks(limits.FAULTS, shows=STRINGS)
def shorted_string(chip: Ktd3156Script) -> None:
    """After about 70 ms on end over 8.5 V a sink is turned off, by itself, until shutdown."""
    first, second = chip.rng.sample(range(CHANNELS), 2)
    brief, lasting = FAULT_DELAY.least - MS, FAULT_DELAY.most + A_LOOK
    for n in (first, first, first, first, second):
        chip.sense(f"S{n + 1} over 8.5 V for 34 ms", brief, MS, sink_high_i=1 << n)
    chip.sense(f"S{second + 1} over 8.5 V for 105 ms", lasting, MS, sink_high_i=1 << second)
    chip.shut_down()
    others = (1 << CHANNELS) - 1 - (1 << second)
    chip.sense("the other five over 8.5 V for 105 ms", lasting, sink_high_i=others)


@checks(limits.FAULTS, shows=STRINGS)
def open_string(chip: Ktd3156Script) -> None:
    """A sink near ground is turned off once there is an over-voltage, until shutdown."""
    order = chip.rng.sample(range(CHANNELS), CHANNELS)
    chip.sense(f"S{order[0] + 1} near ground", PROTECTION_TIME, sink_low_i=1 << order[0])
    for n in order:
        chip.sense(f"S{n + 1} near ground, in OVP", PROTECTION_TIME, sink_low_i=1 << n, ovp_i=1)
    chip.shut_down()
    chip.hold_high()


@checks(limits.FAULTS, shows=STRINGS)
def power_on_reset(chip: Ktd3156Script) -> None:
    """It clears an open string."""
    chip.sense("S2 near ground, in OVP", PROTECTION_TIME, sink_low_i=0b10, ovp_i=1)
    chip.power_on_reset()
    chip.hold_high()


@checks(limits.FAULTS, shows=STRINGS)
def power_on_reset_after_a_short(chip: Ktd3156Script) -> None:
    """It clears a shorted string too."""
    chip.sense("S5 over 8.5 V for 105 ms", FAULT_DELAY.most + A_LOOK, sink_high_i=0b10000)
    chip.power_on_reset()
    chip.hold_high()


@checks(limits.THERMAL, shows=(*STOPPED, "thermal_o"))
def thermal_shutdown(chip: Ktd3156Script) -> None:
    """The chip stops at 150 C, and resumes about 15 C lower."""
    trip, release = limits.TRIP_C.least, limits.RELEASE_C
    levels = (-40, trip - 1, trip, release.most + 1, release.least)
    chip.stop("the die at {} C", "temp_c_i", *levels)


@checks(limits.UVLO, shows=(*STOPPED, "uvlo_o"))
def under_voltage(chip: Ktd3156Script) -> None:
    """The chip stops while its supply is too low."""
    chip.stop("uvlo_i at {}", "uvlo_i", 1, 0)


@checks(limits.SINKS, shows=STOPPED, boards={"": {"unused_i": 0b100110}})
def unused_sinks(chip: Ktd3156Script) -> None:
    """A sink that is tied to ground draws nothing, and the others dim as ever, out of phase."""
    chip.dim(0.5, 10_000)
    chip.dim(0.08, 10_000)


@checks(RANDOM)
def random_traffic(chip: Ktd3156Script) -> None:
    """Seeded duties, at any legal frequency."""
    rng = chip.rng
    for _ in range(RANDOM_DUTIES):
        duty = rng.uniform(0.05, rng.choice((chip.threshold, 0.95)))
        chip.dim(round(duty, 3), spread(rng, 500, PWM_MAX_HZ))


@checks(LEAST_DUTY)
def least_duty(chip: Ktd3156Script) -> None:
    """The datasheet's 4 % is for 20 and 30 kHz."""
    chip.standing[EVERY_PORT] = LEAST_DUTY
    chip.dim(0.015, 5_000)
    chip.dim(0.005, 200)


@checks(AFTER_A_STOP, shows=(*STOPPED, "short_o"))
def output_short(chip: Ktd3156Script) -> None:
    """A short on VOUT stops the chip while it lasts."""
    chip.stop("vout_short_i at {}", "vout_short_i", 1, 0, assumed=True)


@checks(ONLY_SHUTDOWN_CLEARS, shows=STRINGS)
def faults_outlast_pwm(chip: Ktd3156Script) -> None:
    """The lows of PWM clear no fault."""
    chip.sense("S4 near ground, in OVP", PROTECTION_TIME, sink_low_i=0b1000, ovp_i=1)
    chip.pause()
    chip.dim(0.5, 10_000)


SUITE = Suite(
    Ktd3156,
    Ktd3156Script,
    {
        **{CURRENTS: CHANNELS * 18, MEAN: 18, "enabled_o": CHANNELS, "fault_o": CHANNELS},
        **dict.fromkeys(("analog_o", "shutdown_o", "thermal_o", "short_o", "uvlo_o"), 1),
        "mode_o": 2,
    },
    light=LIGHT,
    more_inputs={"mode_i": 2},
    board={"r_iset": "R_ISET_OHM", "mode": None},
    restate=within_the_accuracy,
)
