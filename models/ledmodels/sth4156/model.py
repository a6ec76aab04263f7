"""The STH4156: its registers in front of the power stage."""

from ledmodels.blocks.power_stage import PowerStage
from ledmodels.blocks.pulse_count.model import PulseCountModel
from ledmodels.blocks.pulse_count.receiver import Receiver
from ledmodels.sth4156.datasheet import WIRE
from ledmodels.sth4156.registers import Registers


class Sth4156Model(PulseCountModel[Registers]):
    def power_on(self) -> None:
        self.receiver = Receiver(self, WIRE)
        self.registers = Registers()
        # Disabled Current Sinks: "the part will be forced to operate in 2X".
        self.power = PowerStage(self, open_holds_2x=True)

    def react(self) -> None:
        was_awake, wanted_ua = self.receiver.awake, self.registers.wanted_ua()
        written = self.receive().written
        self.power.react(awake=was_awake, light=was_awake, wanted_ua=wanted_ua, written=written)

    def outputs(self) -> dict[str, int]:
        registers = self.registers
        return {
            "address_o": int(registers.address),
            "main_code_o": registers.main,
            "sub_code_o": registers.sub,
            "scale_o": int(registers.scale),
            "low_code_o": registers.low,
            **self.receiver.outputs(),
            **self.power.outputs(self.receiver.awake, registers.wanted_ua()),
        }
