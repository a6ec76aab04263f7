"""The SM8133B: frames into registers, and registers into currents."""

from ledmodels.blocks.pump import Pump, PumpMode
from ledmodels.blocks.thermal import Thermal
from ledmodels.model import Model
from ledmodels.schedule import Lag, Timeout
from ledmodels.sm8133b.commands import FRAME_IN_RESET, RESETB_FALLS, frame, reserved_frame
from ledmodels.sm8133b.datasheet import FRAME_BITS, LDO, RESET_MODES, Mode
from ledmodels.sm8133b.ldo import Ldo
from ledmodels.sm8133b.registers import PORTS, Registers
from ledmodels.trace import pack_currents
from ledmodels.units import US


class Sm8133bModel(Model):
    def power_on(self) -> None:
        schedule = self.schedule
        self._thermal = Thermal(self)
        self._pump = Pump(self, top=PumpMode.X1_5)
        self._ldo = Ldo(self)
        self._soft_start = Timeout(schedule, schedule.ticks(self.chip["t_ss_us"] * US))
        self._unused = Lag(schedule, 0)
        self._starved = Lag(schedule, False)
        self._pump_restart = Lag(schedule, True)
        self._clocks = self._word = 0
        self._reset_registers()

    def react(self) -> None:
        # The sinks act on the registers as they were before this cycle.
        running, starved = self._running(), self._in_dropout()
        leds_on = self._registers[Mode.LED_ON] & ~LDO
        mode = self._receive()
        switched = self._registers[Mode.LED_ON] & ~LDO != leds_on
        current_written = switched if mode == Mode.LED_ON else mode in PORTS

        self._soft_start.held(running)
        restart = self._pump_restart.follow(current_written or not running)
        self._pump.react(self._starved.follow(starved), restart)
        self._ldo.react(self._ldo_enabled(), reset=mode in RESET_MODES)
        self._thermal.react()
        self._unused.follow(self.pin["unused_i"])

    def outputs(self) -> dict[str, int]:
        return {
            "led_ua_o": pack_currents(self._currents()),
            "standby_o": int(not self._registers[Mode.LED_ON]),
            "pump_mode_o": int(self._pump.mode),
            **{port: self._registers[mode] for mode, port in PORTS.items()},
            "bits_o": min(self._clocks, FRAME_BITS),
            "frame_o": self._word,
            "ready_o": int(self._soft_start.elapsed),
            "thermal_o": int(self._thermal.hot),
            **self._ldo.outputs(),
        }

    def _reset_registers(self) -> None:
        self._registers = Registers()
        self._wanted_ua = self._registers.wanted_ua()

    def _running(self) -> bool:
        return self._registers.any_led_on and not self._thermal.hot

    def _ldo_enabled(self) -> bool:
        return bool(self._registers[Mode.LED_ON] & LDO) and not self._thermal.hot

    def _currents(self) -> list[int]:
        if not (self._soft_start.elapsed and self._running()):
            return []
        return [0 if self._unused.value >> n & 1 else ua for n, ua in enumerate(self._wanted_ua)]

    def _in_dropout(self) -> bool:
        dropout = self.pin["dropout_i"]
        return bool(dropout) and any(
            dropout >> n & 1 for n, ua in enumerate(self._currents()) if ua
        )

    def _receive(self) -> int | None:
        """Returns the mode that takes effect now, if one does."""
        if not self.pin["resetb_i"]:
            if self.fell("resetb_i"):
                self.command(RESETB_FALLS)
            if self.fell("en_i"):
                self.command(FRAME_IN_RESET)
            self._clocks = self._word = 0
            self._reset_registers()
            return Mode.RESET
        if self.pin["en_i"]:
            # A level that SCK already has when a reset ends is no edge.
            if self.rose("sck_i") and not self.rose("resetb_i"):
                if self._clocks < FRAME_BITS:
                    self._word = self._word << 1 | self.pin["sda_i"]
                self._clocks += 1
            return None
        clocks, word = self._clocks, self._word
        self._clocks = self._word = 0
        return self._execute(word, clocks - FRAME_BITS) if clocks >= FRAME_BITS else None

    def _execute(self, word: int, spare_bits: int) -> int:
        mode, data = divmod(word, 16)
        if mode in RESET_MODES:
            self._reset_registers()
        elif mode in PORTS:
            self._registers[Mode(mode)] = data
            self._wanted_ua = self._registers.wanted_ua()
        else:
            self.violation("reserved_mode", reserved_frame(word))
            return mode
        self.command(frame(word, spare_bits, self._registers[Mode.SYSTEM], sum(self._wanted_ua)))
        return mode
