"""What a chip's pin can be wired to. To a driver or a monitor, each is a one-bit signal."""

from collections.abc import Mapping
from dataclasses import dataclass

from cocotb.handle import HierarchyObject, LogicObject
from cocotb.triggers import Event, Trigger
from cocotb_bus.bus import Bus

from cocotbext.led.vectors import Vector

Signal = LogicObject | Vector
_OPPOSITE = {"0": "1", "1": "0"}


@dataclass
class Wire:
    bit: Signal
    """Read and written alone, so the simulator merges it with any other write to its bus."""
    whole: Signal
    """Watched in its place: Icarus cannot report a change of one bit."""
    inverted: bool = False

    @property
    def value(self) -> str | int:
        level = str(self.bit.value)
        return _OPPOSITE.get(level, level) if self.inverted else level

    @value.setter
    def value(self, level: int) -> None:
        self.bit.value = _OPPOSITE.get(f"{level:d}", level) if self.inverted else level

    @property
    def value_change(self) -> Trigger:
        return self.whole.value_change

    def __str__(self) -> str:
        return "!" * self.inverted + self.bit._path


@dataclass
class Tie:
    level: int

    @property
    def value(self) -> int:
        return self.level

    @value.setter
    def value(self, level: int) -> None:
        """The board holds the pin, whatever a host would drive."""

    @property
    def value_change(self) -> Trigger:
        return Event().wait()

    def __str__(self) -> str:
        return str(self.level)


class PinBus(Bus):
    def __init__(self, entity: HierarchyObject, ports: Mapping[str, Wire | Tie]) -> None:
        super().__init__(entity, None, [])
        self._signals.update(ports)
        vars(self).update(ports)
