"""The current of a sink that may draw, given the duties that the part may be showing."""

import math

from ledmodels.envelope import CURRENTS, Bound, Source
from ledmodels.envelope.unsure import NEVER
from ledmodels.ktd3156.datasheet import MODES
from ledmodels.ktd3156.envelope import limits
from ledmodels.ktd3156.envelope.duties import Duties, Piece
from ledmodels.ktd3156.envelope.limits import ACCURACY, LONGEST_DIMMING_PERIOD
from ledmodels.ktd3156.envelope.stretches import Kind, Stretch

# The 22 kHz pulses have no known phase or exact period, so a window may cut one. The short window
# finds a blackout or a flash; in the long one a cut pulse is under 0.05 % of full scale.
_SHORT_WINDOW = 3 * LONGEST_DIMMING_PERIOD
_LONG_WINDOW = 128 * LONGEST_DIMMING_PERIOD


class Light:
    """Its bounds name no channel: they hold for each sink that is on."""

    def __init__(self, full_scale_ua: int, answer: int) -> None:
        self._full_scale_ua = full_scale_ua
        self._answer = answer
        _, self.most_ua = self._microamperes(1, 1)
        self._bounds: list[Bound] = []
        self._mode = 0
        self._threshold = 1 / MODES[0].gain
        self._run: Piece | None = None
        self._held = False
        self._short: Piece | None = None
        self._long: Piece | None = None
        self.analog_since: int | None = None
        """From then until the end of the last stretch, every part has dimmed by current."""

    def set_mode(self, mode: int) -> None:
        self._end_run()
        self._end_windows()
        self._mode, self._threshold = mode, 1 / MODES[mode].gain

    def follow(self, stretch: Stretch, pieces: list[Piece], new_frequency: bool) -> None:
        held = stretch.kind in (Kind.HELD_HIGH, Kind.HELD_LOW)
        direct = MODES[self._mode].direct
        for piece in pieces:
            self._extend_run(piece, held)
            if direct:
                self._lit_while_high(stretch, piece)
            else:
                self._extend_windows(piece)
        if direct and stretch.kind is Kind.PERIOD:
            self._period_mean(pieces, new_frequency)
        elif direct and stretch.kind is Kind.HELD_LOW and stretch.edge > stretch.start:
            self._last_pulse(stretch, pieces[0].duties)

    def take(self) -> list[Bound]:
        self._end_run()
        bounds, self._bounds = self._bounds, []
        return bounds

    @property
    def horizon(self) -> int:
        """Where the oldest unfinished window starts."""
        return min((w.start for w in (self._short, self._long) if w), default=NEVER)

    # Each value.

    def _extend_run(self, piece: Piece, held: bool) -> None:
        run = self._run
        if run and run.duties == piece.duties and held == self._held:
            self._run = Piece(run.start, piece.end, run.duties)
            return
        self._end_run()
        self._run, self._held = piece, held
        if piece.duties.least < self._threshold:
            self.analog_since = None
        elif self.analog_since is None:
            self.analog_since = piece.start

    def _end_run(self) -> None:
        run, self._run = self._run, None
        if run is None or run.duties.open:
            return
        start, end, duties = run
        least, most, threshold = duties.least, duties.most, self._threshold
        source = limits.STOPPED_PIN if self._held else self._source(duties)
        self._add(start, end, "mean_ua_o", least, most, source)
        if least >= threshold or most == 0:
            self._add(start, end, CURRENTS, least, most, source)
        elif most < threshold - ACCURACY:
            low, high = self._microamperes(threshold, threshold)
            self._bounds.append(
                Bound(start, end, CURRENTS, None, low, high, limits.TABLE_1, or_off=True)
            )
        else:
            self._add(start, end, CURRENTS, 0, max(most, threshold), source)
        if least >= threshold or (most < threshold - ACCURACY and not duties.waking):
            analog = int(least >= threshold)
            self._bounds.append(Bound(start, end, "analog_o", None, analog, analog, limits.TABLE_1))
        if not (self._held or duties.waking):
            mode = self._mode
            self._bounds.append(Bound(start, end, "mode_o", None, mode, mode, limits.MODE))

    # Direct PWM.

    def _lit_while_high(self, stretch: Stretch, piece: Piece) -> None:
        duties = piece.duties
        if duties.open or duties.waking or duties.least >= self._threshold:
            return
        if stretch.kind is Kind.HELD_HIGH:
            rise, fall = stretch.edge, stretch.end
        else:
            rise, fall = stretch.start, stretch.edge
        start, end = max(rise + self._answer, piece.start), min(fall, piece.end)
        if start < end:
            most = max(duties.most, self._threshold)
            self._add(start, end, CURRENTS, self._threshold, most, limits.DIRECT_PWM)

    def _period_mean(self, pieces: list[Piece], new_frequency: bool) -> None:
        start, end = pieces[0].start, pieces[-1].end
        # Duties only drop out in the course of a period, so the first piece has them all.
        before = pieces[0].duties
        duties = next(piece.duties for piece in pieces if piece.end > start + self._answer)
        if duties.open or duties.least >= self._threshold:
            return
        # A late answer carries the end of one period's light over into the next.
        late = self._answer / (end - start)
        missing = max(before.most - duties.most, duties.least - before.least) > ACCURACY / 2
        under = self._threshold * late if new_frequency or missing else 0
        over = max(self._threshold, before.most) * late if new_frequency or missing else 0
        source = limits.DIRECT_PWM if new_frequency else self._source(duties)
        self._add(start, end, CURRENTS, duties.least - under, duties.most + over, source, mean=True)

    def _last_pulse(self, stretch: Stretch, duties: Duties) -> None:
        if not duties.open:
            start, end = stretch.start, stretch.end
            self._add(start, end, CURRENTS, 0, duties.most, limits.STOPPED_PIN, mean=True)

    # 22 kHz PWM.

    def _extend_windows(self, piece: Piece) -> None:
        duties = piece.duties
        if duties.open or duties.most == 0:
            self._end_windows()
            return
        if self._long and self._long.duties.steady != duties.steady:
            self._window_mean(self._long)
            self._long = None
        self._short = self._tile(self._short, piece, _SHORT_WINDOW)
        self._long = self._tile(self._long, piece, _LONG_WINDOW)

    def _tile(self, window: Piece | None, piece: Piece, length: int) -> Piece | None:
        """Adds the piece to the window, bounds each one that fills, and returns what is left."""
        start, end, duties = piece
        # No window begins in analog dimming, where each value is bounded.
        while start < end and (window or duties.least < self._threshold):
            first, seen = (window.start, window.duties.join(duties)) if window else (start, duties)
            start = min(end, first + length)
            window = Piece(first, start, seen)
            if start == first + length:
                self._window_mean(window)
                window = None
        return window

    def _end_windows(self) -> None:
        for window in (self._short, self._long):
            if window:
                self._window_mean(window)
        self._short = self._long = None

    def _window_mean(self, window: Piece) -> None:
        start, end, duties = window
        if end - start < LONGEST_DIMMING_PERIOD:
            return
        # On the way to a new duty a part may also start its period anew, and so cut a second pulse.
        cut = (1 if duties.steady else 2) * LONGEST_DIMMING_PERIOD / (end - start)
        least = duties.least - cut * self._ripple(duties.least - ACCURACY)
        most = duties.most + cut * self._ripple(duties.most + ACCURACY)
        self._add(start, end, CURRENTS, least, most, self._source(duties), mean=True)

    def _ripple(self, duty: float) -> float:
        """The most by which part of a period's light can differ from its share of the mean."""
        return max(0, duty * (1 - duty / self._threshold))

    # Bounds from shares of full scale.

    def _source(self, duties: Duties) -> Source:
        if not duties.steady:
            return limits.RESPONSE
        return limits.ANALOG_DIMMING if duties.least >= self._threshold else limits.PWM_DIMMING

    def _add(
        self,
        start: int,
        end: int,
        port: str,
        least: float,
        most: float,
        source: Source,
        *,
        mean: bool = False,
    ) -> None:
        low, high = self._microamperes(least, most)
        self._bounds.append(Bound(start, end, port, None, low, high, source, mean))

    def _microamperes(self, least: float, most: float) -> tuple[int, int]:
        low = max(0, math.floor((least - ACCURACY) * self._full_scale_ua))
        return low, math.ceil((most + ACCURACY) * self._full_scale_ua) if most else 0
