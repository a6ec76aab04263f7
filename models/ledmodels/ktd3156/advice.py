"""Why a KTD3156 stays dark, flickers, or keeps its brightness."""

from ledmodels.advice.base import Adviser
from ledmodels.advice.steady import SteadyPulses, describe
from ledmodels.ktd3156.datasheet import HOLD_MAX, LONGEST_PERIOD, PWM, T_OFF
from ledmodels.ktd3156.dropouts import Dropouts
from ledmodels.ktd3156.evenness import Evenness, Pulse
from ledmodels.units import MS, NS, format_time

# Slower than this it is blinking, which a host may well do through shutdown.
SLOWEST_PWM = 95 * MS
SLOW_PERIODS = 3
# So many dropped pulses in a row are the signal itself.
TRAIN = 3
# A pulse that rises this early in a period is none of the PWM's own.
MID_PERIOD = 0.9

FILTERED = "pulses_filtered"


class Ktd3156Adviser(Adviser):
    labels = {PWM: "PWM"}
    sightings = ("slow_pwm", "uneven_period", "uneven_duty", "pwm_dropout", FILTERED)
    absences = ("lone_pulse",)

    def begin(self) -> None:
        self._glitch = self.chip["t_glitch_ns"] * NS
        self._pending: int | None = None
        """The last edge, until its level has outlasted the filter."""
        self._rose: int | None = None
        self._fell: int | None = None
        self._rises = 0
        self._train = self._train_began = self._train_last = self._train_width = 0
        self._train_high = False
        self._brief_train: tuple[int, int, bool] | None = None
        self._evenness = Evenness(self.blur)
        self._dropouts = Dropouts(self.blur)
        self._slow = SteadyPulses(SLOW_PERIODS)
        self._began_high = bool(self.level[PWM])

    def at_rest(self) -> str:
        if self.level[PWM]:
            return "the LEDs are at full brightness, and are not dimmed"
        return "the chip is shut down and the LEDs stay dark"

    def edge(self, t: int, port: str, level: int) -> None:
        began, self._pending = self._pending, t
        if began is None:
            return
        if t - began < self._glitch:
            self._pending = None
            self._dropped(began, t - began, was_high=not level)
        else:
            self._passed(began, rose=not level)

    def conclude(self, t: int) -> None:
        if self._pending is not None and t - self._pending >= self._glitch:
            self._passed(self._pending, rose=bool(self.level[PWM]))
        self._train_ended(t, to_the_end=True)
        if self._brief_train and self._rises <= (not self._brief_train[2]):
            # There is no other PWM, of which it could be a step.
            self._note_train(*self._brief_train)
        if self._slow.found:
            began, period, high = self._slow.found
            text = (
                f"PWM ({describe(period, high)}) is too slow: the chip reads each high as 100 % "
                "and shuts down in each low, so the LEDs flicker. Use 100 Hz to 30 kHz"
            )
            self.note(began, "slow_pwm", text, period, LONGEST_PERIOD)
        self._conclude_evenness()
        rose, fell = self._rose, self._fell
        if self._rises == 1 and not self._began_high and rose is not None and fell is not None:
            self._judge_only_pulse(rose, fell - rose, t - fell)

    def _judge_only_pulse(self, t: int, high: int, low: int) -> None:
        if high < LONGEST_PERIOD and low >= T_OFF:
            text = (
                f"PWM has one pulse, of {format_time(high)}, and then stays low: the chip stores "
                "no brightness, so the LEDs stay dark. Keep the PWM running"
            )
            self.note(t, "lone_pulse", text)

    def _conclude_evenness(self) -> None:
        evenness = self._evenness
        if evenness.is_uneven(evenness.odd_periods):
            t, short, long = evenness.odd_periods.first
            text = (
                f"the PWM period varies from pulse to pulse, as from {format_time(round(short))} "
                f"to {format_time(round(long))}. The datasheet fixes no current for that, so real "
                "parts will differ from this timeline and may flicker: use a timer, at one period"
            )
            self.note(t, "uneven_period", text)
        elif evenness.is_uneven(evenness.odd_duties):
            t, low, high = evenness.odd_duties.first
            text = (
                f"the duty jumps for single periods, as between {100 * low:.3g} % and "
                f"{100 * high:.3g} %, so the LEDs may flicker: is an interrupt delaying an edge, "
                "or does other code write the timer?"
            )
            self.note(t, "uneven_duty", text)
        elif self._dropouts.found:
            (t, lasted, dark, period), count = self._dropouts.found
            text = (
                f"steady PWM with a period of {format_time(period)} breaks off for "
                f"{format_time(lasted)} and then goes on as before, so the LEDs "
                f"{'dip' if dark else 'flash'}, which shows as flicker: does an interrupt, a sleep "
                "or a write to the timer stop it?"
            )
            self.note(t, "pwm_dropout", text + f" ({count} times)" * (count > 1), lasted)

    def _dropped(self, t: int, width: int, was_high: bool) -> None:
        if not self._train:
            self._train_began, self._train_width, self._train_high = t, width, was_high
        self._train, self._train_last = self._train + 1, t
        rose = t if was_high else t + width
        if self._rose is not None and rose - self._rose < MID_PERIOD * self._evenness.period:
            self._note_stray(t, width, was_high)

    def _note_stray(self, t: int, width: int, high: bool) -> None:
        text = (
            f"PWM has a stray {'high' if high else 'low'} of {format_time(width)} inside "
            f"a period. A glitch filter of {format_time(self._glitch)} is assumed to drop it, "
            "but the datasheet gives no width: look for noise or ringing"
        )
        self.note(t, FILTERED, text, width, self._glitch)

    def _train_ended(self, t: int, to_the_end: bool) -> None:
        """A fade may pass through such duties. Only one that stays there is told."""
        train, self._train = self._train, 0
        if not train:
            return
        dropped = self._train_began, self._train_width, self._train_high
        running = to_the_end and t - self._train_last <= LONGEST_PERIOD
        went_dark = self._train_high and self._train_last - self._train_began >= HOLD_MAX
        if train >= TRAIN and (running or went_dark):
            self._note_train(*dropped)
        elif train >= TRAIN or not self._rises:
            self._brief_train = self._brief_train or dropped

    def _note_train(self, t: int, width: int, high: bool) -> None:
        level, effect = "low", "reads 100 %, and the brightness does not change"
        if high:
            level, effect = "high", "sees no pulse, and the LEDs stay dark"
        text = (
            f"PWM is {level} for only {format_time(width)} at a time, which a glitch filter of "
            f"{format_time(self._glitch)} drops: the chip {effect}. Lower the frequency, or keep "
            "the duty away from its end"
        )
        self.withdraw(FILTERED)
        self.note(t, FILTERED, text, width, self._glitch)

    def _passed(self, t: int, rose: bool) -> None:
        if self._train:
            self._train_ended(t, to_the_end=False)
        if not rose:
            self._fell = t
            return
        began, fell = self._rose, self._fell
        self._rose, self._fell = t, None
        self._rises += 1
        if began is None or fell is None:
            return
        period, high = t - began, fell - began
        # Slow PWM of any other shape breaks a rule.
        slow = high >= HOLD_MAX and period - high >= T_OFF and period <= SLOWEST_PWM
        self._slow.cycle(t, period, high, slow)
        self._dropouts.cycle(began, period, high)
        if period > LONGEST_PERIOD + self.blur:
            self._evenness.stopped()
        else:
            self._evenness.cycle(Pulse(began, fell), period)


ADVICE = Ktd3156Adviser
