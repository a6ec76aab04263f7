"""What parts may make of a pulse-count wire, wherever in their range their timeouts lie."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from ledmodels.blocks.pulse_count.wire import Wire
from ledmodels.envelope.bound import Span
from ledmodels.envelope.registers import Effect, Heard, Values, surely
from ledmodels.envelope.stepwise import StepwiseEnvelope
from ledmodels.envelope.unsure import LONG_AGO
from ledmodels.trace import RESET
from ledmodels.units import US

SHUTDOWN = "shutdown_o"
NONE = frozenset({0})


@dataclass(frozen=True, eq=False)
class Protocol:
    wire: Wire
    reset: Mapping[str, int]
    """Every register, as shutdown leaves it."""
    decode: Callable[..., Mapping[str, int]]
    """The writes that a burst of so many edges makes, given the values of `context`."""
    context: tuple[str, ...]
    currents: frozenset[str]
    """The registers that hold a current."""


@lru_cache(maxsize=4096)
def _effect(protocol: Protocol, counts: Values, context: tuple[Values, ...]) -> Effect:
    readings = product(counts, *context)
    return Effect.of(protocol.decode(*reading) if reading[0] else {} for reading in readings)


@lru_cache(maxsize=256)
def _one_more(counts: Values, most: int) -> Values:
    return frozenset(min(count + 1, most) for count in counts)


class Listener:
    """A level that has outlasted the longest legal one may have timed out, and later must have."""

    def __init__(self, envelope: StepwiseEnvelope, protocol: Protocol) -> None:
        self._time, self._level = envelope.time, envelope.level
        self._protocol = protocol
        self._wire = wire = protocol.wire
        legal = Span(wire.level_max + 1, wire.timeout_max)
        # These lists go by the wire's level.
        self._timeout = [
            envelope.span(name, legal, US) for name in ("t_off_us", wire.latch_setting)
        ]
        self._shortest = [wire.low_min, wire.high_min]
        self._asleep = Heard(surely({**protocol.reset, SHUTDOWN: 1}))
        self._power_on()

    def _power_on(self) -> None:
        self._heard = self._asleep
        self._maybe: Heard | None = None
        """In place of `_heard` while some parts have timed out and others have not."""
        self._counts = NONE
        self._high = 0
        self._edge_at = LONG_AGO
        self._seems_since = [LONG_AGO, LONG_AGO]
        """When each level began, to a part that misses every pulse that is too short."""
        self._just_powered = self._timed_out = True
        self._waking = False

    def listen(self) -> Heard:
        if not self._level[RESET]:
            self._power_on()
            return self._heard
        if self._level[self._wire.port] != self._high:
            self._edge()
        self._just_powered = False
        time, timeout = self._time, self._timeout[self._high]
        if self._waking and time.reached(self._edge_at + self._wire.high_min):
            self._waking, self._maybe = False, None
            self._set_shutdown(NONE)
        if self._timed_out:
            return self._heard
        if self._maybe is None and time.reached(self._seems_since[self._high] + timeout.least):
            after = self._after_timeout()
            self._maybe = self._heard._replace(instead=after.registers, writing=after.writing)
        if time.reached(self._edge_at + timeout.most):
            self._heard = self._after_timeout()._replace(writing=frozenset())
            self._counts, self._maybe, self._timed_out = NONE, None, True
        return self._maybe or self._heard

    def _edge(self) -> None:
        now, wire = self._time.now, self._wire
        too_short = now - self._edge_at < self._shortest[self._high]
        if self._maybe:
            self._heard = self._maybe.undecided()
            self._counts |= NONE
        self._high, self._edge_at = 1 - self._high, now
        self._maybe, self._timed_out = None, False
        if self._high == wire.counts_rising:
            self._counts = _one_more(self._counts, wire.count_max)
        # A wire that is already high when power comes need not count as an edge.
        if too_short or self._just_powered:
            self._counts |= {max(count - 1, 0) for count in self._counts}
        if not too_short:
            self._seems_since[self._high] = now
        shutdown = self._heard.registers[SHUTDOWN]
        self._waking = bool(self._high) and shutdown != NONE
        if self._waking:
            self._set_shutdown(shutdown | NONE)

    def _set_shutdown(self, values: Values) -> None:
        self._heard = self._heard._replace(registers={**self._heard.registers, SHUTDOWN: values})

    def _after_timeout(self) -> Heard:
        if not self._high:
            return self._asleep
        protocol, heard = self._protocol, self._heard
        context = tuple(heard.registers[name] for name in protocol.context)
        effect = _effect(protocol, self._counts, context)
        written = self._edge_at if effect.certain & protocol.currents else heard.current_written
        return Heard(effect.on(heard.registers), None, frozenset(effect.written), written)
