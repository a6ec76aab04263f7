"""The base of the envelope of a chip that is written to: what its registers may hold, and when."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from operator import itemgetter
from typing import ClassVar, NamedTuple

from ledmodels.envelope.bound import ANSWER, Bound, Source, Span
from ledmodels.envelope.stepwise import StepwiseEnvelope
from ledmodels.envelope.unsure import LONG_AGO, Bits, Recent, Timeline

Values = frozenset[int]
Registers = Mapping[str, Values]
"""Each register's values over all legal parts. More than one means that they may differ."""


def surely(values: Mapping[str, int]) -> Registers:
    return {name: frozenset({value}) for name, value in values.items()}


def either(first: Registers, *others: Registers) -> Registers:
    for other in others:
        first = {name: values | other[name] for name, values in first.items()}
    return first


class Effect(NamedTuple):
    """What one command does, over every way in which a part may have read it."""

    written: Registers
    certain: frozenset[str]
    """The registers that every part writes."""

    @staticmethod
    def of(readings: Iterable[Mapping[str, int]]) -> "Effect":
        readings = list(readings)
        names = {name for writes in readings for name in writes}
        return Effect(
            {name: frozenset(w[name] for w in readings if name in w) for name in names},
            frozenset(names.intersection(*readings)),
        )

    def on(self, registers: Registers) -> Registers:
        changed = {
            name: values if name in self.certain else values | registers[name]
            for name, values in self.written.items()
        }
        return {**registers, **changed}


class Heard(NamedTuple):
    """What parts with no latency have made of the pins so far."""

    registers: Registers
    instead: Registers | None = None
    """While some parts have acted and others have not, the registers of those that have."""
    writing: frozenset[str] = frozenset()
    """The registers that some part may be writing at this moment."""
    current_written: int = LONG_AGO
    """Every part has had a current written at this time or since."""
    reset: int = LONG_AGO
    """Every part has been reset at this time or since."""

    @property
    def cases(self) -> list[Registers]:
        return [self.registers, self.instead] if self.instead else [self.registers]

    def undecided(self) -> "Heard":
        """It will never be known which parts have acted."""
        return self._replace(registers=either(*self.cases), instead=None, writing=frozenset())


class RegisterEnvelope(StepwiseEnvelope):
    """The pins are followed edge by edge, and the analog side only when it has news."""

    sources: ClassVar[Mapping[str, Source]]
    """The registers that are ports as they stand, and what defines each."""

    @abstractmethod
    def listen(self) -> Heard:
        """Follow the pins and the reset, on `self.time`."""

    @abstractmethod
    def currents_of(self, registers: Registers) -> list[Span]:
        """The current that these registers ask of each sink."""

    @abstractmethod
    def react(self) -> None:
        """Bound the other outputs, on `self.analog_time`."""

    def power_on(self) -> None:
        self.analog_time = Timeline()
        self._analog_ports = [port for port in self.level if port not in self.chip.pins.values()]
        self._analog_levels = itemgetter(*self._analog_ports)
        self._heard = Recent[Heard](self.time, self.answer)
        self._sensed = Recent[tuple[int, ...]](self.time, ANSWER)
        self._cases: list[Registers] = []
        self.heard = Heard({})
        """What designs have made of the pins, with their latency."""

    def step(self) -> None:
        news = self._heard.follow(self.listen()) and self._sum_up()
        news |= self._sensed.follow(self._analog_levels(self.level))
        if news or self.time.now >= self.analog_time.alarm:
            self.analog_time.move(self.time.now)
            self.react()
        self.time.reached(self.analog_time.alarm)

    def levels(self, port: str) -> list[int]:
        """The levels of this analog input that a design may be acting on."""
        index = self._analog_ports.index(port)
        return [levels[index] for levels in self._sensed.values]

    def sensed(self, port: str) -> Bits:
        return Bits.of(self.levels(port))

    def _sum_up(self) -> bool:
        """Returns whether the sum has changed. While a write spreads to all parts, it does not."""
        recent, before = self._heard.values, self.heard
        cases: list[Registers] = []
        for heard in recent:
            cases += [case for case in heard.cases if case not in cases]
        other_cases = cases != self._cases
        registers = self._take_cases(cases) if other_cases else before.registers
        writing = frozenset[str]().union(*(heard.writing for heard in recent))
        self.heard = Heard(registers, None, writing, recent[0].current_written, recent[0].reset)
        return other_cases or self.heard != before

    def _take_cases(self, cases: list[Registers]) -> Registers:
        self._cases, registers = cases, either(*cases)
        # Case by case: a reset changes the scale and the level together, so nothing may flash.
        self.wanted_ua, *others = map(self.currents_of, cases)
        for other in others:
            self.wanted_ua = [
                Span(min(a.least, b.least), max(a.most, b.most))
                for a, b in zip(self.wanted_ua, other, strict=True)
            ]
        for port, source in self.sources.items():
            if registers[port] != self.heard.registers.get(port):
                self.allow(register_bound(port, registers[port], source))
        return registers


def register_bound(port: str, values: Values, source: Source) -> Bound:
    return Bound(0, 0, port, None, min(values), max(values), source, only=values)
