"""The whole part: the light that the pin asks for, in the sinks that the guards let draw."""

from ledmodels.envelope import CURRENTS, Bound, Span
from ledmodels.envelope.stepwise import StepwiseEnvelope
from ledmodels.envelope.unsure import NEVER
from ledmodels.ktd3156.datasheet import CHANNELS, PWM, full_scale_ua
from ledmodels.ktd3156.envelope import limits
from ledmodels.ktd3156.envelope.duties import Response
from ledmodels.ktd3156.envelope.guards import Guards, Stops
from ledmodels.ktd3156.envelope.light import Light
from ledmodels.ktd3156.envelope.sinks import Sinks
from ledmodels.ktd3156.envelope.stretches import Cutter, Stretch
from ledmodels.trace import RESET


class Ktd3156Envelope(StepwiseEnvelope):
    """A period's bounds come when it ends, so the light is judged up to 20 ms behind the pin."""

    def power_on(self) -> None:
        self._horizon = self.time.now
        self._cutter = Cutter(self.time.now)
        self._response = Response(self.time.now, self.answer)
        self._light = Light(full_scale_ua(self.chip["r_iset"]), self.answer)
        self._guards = Guards(self, self.time)
        self._sinks = Sinks()
        self._analog: Span | None = None
        self._powered = self._shut_down = True
        self._mode: int | None = None
        self.allow_range("mean_ua_o", 0, self._light.most_ua, limits.FULL_SCALE)

    def step(self) -> None:
        self._follow_pin()
        if self._mode != self.level["mode_i"]:
            self._mode = self._response.mode = self.level["mode_i"]
            self._response.mode_read = False
            self._light.set_mode(self._mode)
        # The mode is read in shutdown, and with each period.
        self._response.mode_read |= self._shut_down or not self._powered
        analog = self._analog
        if analog and self._cutter.held and self._cutter.high:
            # It lasts as long as the pin stays high.
            analog = Span(analog.least, NEVER)
        if stops := self._guards.step(self.level, analog):
            self._shut_down = bool(stops.shutdown.must)
            self._sinks.follow(self.time.now, stops)
            self._allow_stops(stops)

    def advance(self, t: int) -> list[Bound]:
        bounds = super().advance(t)
        if self._cutter.held:
            self._follow(self._cutter.cut(t))
        for bound in self._light.take():
            bounds += self._sinks.share(bound)
        self._horizon = min(self._cutter.start, self._light.horizon)
        self._sinks.forget_before(self._horizon)
        return bounds

    @property
    def horizon(self) -> int:
        return self._horizon

    def _follow_pin(self) -> None:
        now, powered = self.time.now, bool(self.level[RESET])
        if self._powered and not powered:
            self._follow(self._cutter.cut(now))
            self._cutter = Cutter(now)
            self._response.reset(now)
        self._powered = powered
        if self._cutter.high != (powered and bool(self.level[PWM])):
            self._follow(self._cutter.edge(now))
        while self.time.reached(self._cutter.deadline):
            self._follow(self._cutter.wait())

    def _follow(self, stretch: Stretch | None) -> None:
        if stretch:
            pieces = self._response.follow(stretch)
            self._light.follow(stretch, pieces, self._response.new_frequency)
            since = self._light.analog_since
            self._analog = None if since is None else Span(since, stretch.end)

    def _allow_stops(self, stops: Stops) -> None:
        shutdown, enabled = stops.shutdown, stops.enabled
        self.allow_range(
            "shutdown_o", *shutdown, limits.SHUTDOWN if shutdown.may else limits.ENABLE
        )
        stopped_by = limits.SHUTDOWN if shutdown.must else None
        for port, stop, source in (
            ("thermal_o", stops.thermal, limits.THERMAL),
            ("short_o", stops.short, limits.OUTPUT_SHORT),
            ("uvlo_o", stops.uvlo, limits.UVLO),
        ):
            # A part that is shut down need not say what else would stop it.
            self.allow_range(port, stop.must & ~shutdown.may, stop.may, source)
            stopped_by = stopped_by or (source if stop.must else None)
        self.allow_bits("fault_o", stops.faults, limits.FAULTS)
        self.allow_bits("enabled_o", enabled, stopped_by or limits.SINKS)
        for n in range(CHANNELS):
            if enabled.may >> n & 1:
                most, source = self._light.most_ua, limits.FULL_SCALE
            else:
                own = limits.FAULTS if stops.faults.must >> n & 1 else limits.SINKS
                most, source = 0, stopped_by or own
            self.allow_range(CURRENTS, 0, most, source, channel=n)
