"""The AP3156: its registers in front of the power stage, and the protections that it alone has."""

from ledmodels.ap3156.datasheet import WIRE
from ledmodels.ap3156.registers import LEVEL_BITS, Registers
from ledmodels.blocks.power_stage import PowerStage
from ledmodels.blocks.pulse_count.model import PulseCountModel
from ledmodels.blocks.pulse_count.receiver import Receiver
from ledmodels.blocks.pump import PumpMode
from ledmodels.schedule import Lag


class Ap3156Model(PulseCountModel[Registers]):
    def power_on(self) -> None:
        self.receiver = Receiver(self, WIRE)
        self.registers = Registers()
        self.power = PowerStage(self)
        self._uvlo = Lag(self.schedule, 0)
        self._ovp = Lag(self.schedule, 0)
        self._pump_mode = Lag(self.schedule, PumpMode.X1)
        self._switching = Lag(self.schedule, False)

    def react(self) -> None:
        powered, light, wanted_ua = self._powered, self._light, self.registers.wanted_ua()
        reply = self.receive()

        stepped_up = self._pump_mode.follow(self.power.pump_mode) < self.power.pump_mode
        self._switching.follow(stepped_up or reply.switches_mode)
        self.power.react(powered, light, wanted_ua, reply.written)
        for flag, port, name in (
            (self._uvlo, "uvlo_i", "under-voltage lockout"),
            (self._ovp, "ovp_i", "over-voltage protection"),
        ):
            if flag.follow(self.pin[port]) != flag.value:
                self.command(f"{name} {'begins' if flag.value else 'ends'}")

    def outputs(self) -> dict[str, int]:
        registers = self.registers
        return {
            "pump_khz_o": registers.khz,
            "instruction_o": registers.instruction,
            "mode_o": int(registers.mode),
            "level_o": sum(level << LEVEL_BITS * n for n, level in enumerate(registers.levels)),
            "uvlo_o": self._uvlo.value,
            "ovp_o": self._ovp.value,
            "pumping_o": int(self._pump_mode.value > PumpMode.X1 and not self._ovp.value),
            **self.receiver.outputs(),
            **self.power.outputs(self._light, registers.wanted_ua()),
        }

    @property
    def _powered(self) -> bool:
        return self.receiver.awake and not self._uvlo.value

    @property
    def _light(self) -> bool:
        """A mode switch takes this away for a moment, so the soft start runs again."""
        return self._powered and not self._switching.value
