"""What both chips are made of: a receiver, registers and a power stage."""

from typing import Generic, NamedTuple, Protocol, TypeVar

from ledmodels.blocks.power_stage import PowerStage
from ledmodels.blocks.pulse_count.receiver import Receiver
from ledmodels.model import Model


class Reply(NamedTuple):
    """What the registers make of a burst."""

    text: str
    refusal: str = ""
    """The rule that it breaks, if it is no command."""
    written: bool = False
    """It sets a current."""
    switches_mode: bool = False
    """It brings on a soft start."""


_NO_BURST = Reply("")


class Registers(Protocol):
    """A new one holds the reset values."""

    def take(self, edges: int) -> Reply: ...

    def wanted_ua(self) -> list[int]: ...


R = TypeVar("R", bound=Registers)


class PulseCountModel(Model, Generic[R]):
    receiver: Receiver
    registers: R
    power: PowerStage

    def receive(self) -> Reply:
        """For `react`: lets the registers follow the pin."""
        was_awake, edges = self.receiver.awake, self.receiver.react()
        if was_awake and not self.receiver.awake:
            self.registers = type(self.registers)()
        if not edges:
            return _NO_BURST
        reply = self.registers.take(edges)
        if reply.refusal:
            self.violation(reply.refusal, reply.text)
        else:
            self.command(reply.text)
        return reply
