"""SDI commands, in a conformance script."""

from ledmodels import MS, Wave
from ledmodels.ap3156.datasheet import (
    FREQUENCIES_KHZ,
    GROUPS,
    LEVELS_UA,
    NO_ACTION,
    NULL,
    SET_FREQUENCY,
    SET_MODE,
    SOFT_RESET,
    TAKES_DATA,
    WIRE,
    Mode,
)
from ledmodels.ap3156.envelope import KHZ, LOCKOUT, MODE
from ledmodels.ap3156.host import SOFT_START_WAIT
from ledmodels.ap3156.plan import ALL_SIX
from ledmodels.envelope import CURRENTS, Source
from ledtb.blocks.power_stage.script import AFTER_A_FAULT, PowerStageScript
from ledtb.blocks.pulse_count.script import RESERVED
from ledtb.conformance.script import A_LOOK, EVERY_PORT, command

LEVEL = "level_o"
LEVELS = (CURRENTS, LEVEL)

WAKES_RESET = Source("the chip wakes as a soft reset leaves it", assumed=True)
LEVELS_STAY = Source("the stored levels stay in a new mode", assumed=True)
NEVER_DATA = Source("a sequence of over 32 edges is never data", assumed=True)
STAND_ALONE = Source("sequences 1 to 3 take no data", assumed=True)


class Ap3156Script(PowerStageScript):
    wire = WIRE
    surely_seen_high = WIRE.high_min
    thermal = Source("Thermal Auto Shutdown")

    def power_on(self) -> None:
        super().power_on()
        # The table marks a default frequency and mode, but no level.
        self.standing[LEVEL] = WAKES_RESET
        self._mode = Mode.MAX_20MA
        self._written = False

    def went_to_sleep(self) -> None:
        super().went_to_sleep()
        self.standing |= dict.fromkeys((LEVEL, MODE, KHZ), WAKES_RESET)
        self._mode = Mode.MAX_20MA

    @command
    def wake(self) -> None:
        """After a shutdown, only a soft reset makes every part agree on its registers."""
        if not self.awake:
            self.wake_alone()
            if self._written:
                self.soft_reset()

    @command
    def wake_alone(self) -> None:
        if not self.awake:
            self.awake = True
            self.standing[CURRENTS] = WAKES_RESET
            self.play("wake", Wave.hold(self.easy.pause, **{WIRE.port: 1}))

    @command
    def soft_reset(self) -> None:
        self.wake_alone()
        self._mode = Mode.MAX_20MA
        self._send("soft reset", [SOFT_RESET], settles=(*LEVELS, MODE, KHZ))
        if self.standing.get(EVERY_PORT) == AFTER_A_FAULT:
            del self.standing[EVERY_PORT]

    @command
    def write(self, instruction: int, data: int) -> None:
        self.wake()
        takes = LEVELS_UA[self._mode] if instruction in GROUPS else FREQUENCIES_KHZ
        if data not in takes or instruction < SET_FREQUENCY:
            self.standing[EVERY_PORT] = RESERVED
        elif instruction == SET_MODE:
            self._mode = Mode(data)
            self.standing |= dict.fromkeys(LEVELS, LEVELS_STAY)
        # In a mode that is only assumed, a level gives no sure current.
        levels = () if MODE in self.standing else LEVELS
        settles = {ALL_SIX: levels, SET_MODE: (MODE,), SET_FREQUENCY: (KHZ,)}.get(instruction, ())
        self._send(f"instruction {instruction}, data {data:d}", [instruction, data], settles)
        if instruction == SET_MODE:
            self.play("", Wave.hold(SOFT_START_WAIT + A_LOOK))

    @command
    def set_level(self, instruction: int, share: float) -> None:
        """The row that is this far down the table of the mode in use."""
        self.wake()
        self.write(instruction, 1 + int(share * len(LEVELS_UA[self._mode])))

    @command
    def light(self, data: int) -> None:
        self.wake()
        if data not in LEVELS_UA[self._mode]:
            self.write(SET_MODE, Mode.MAX_20MA)
        self.write(ALL_SIX, data)

    @command
    def set_mode(self, mode: int, data: int) -> None:
        """With a level for all six, since the datasheet does not say what becomes of the old."""
        self.write(SET_MODE, mode)
        self.write(ALL_SIX, data)

    @command
    def sequence(self, edges: int) -> None:
        """One by itself."""
        self.wake()
        if edges in TAKES_DATA:
            self.standing[EVERY_PORT] = NEVER_DATA
        elif edges not in (*NO_ACTION, SOFT_RESET, NULL):
            self.standing[EVERY_PORT] = RESERVED
        self._send("a sequence", [edges])
        if edges in NO_ACTION:
            self.standing[EVERY_PORT] = STAND_ALONE

    @command
    def brown_out(self) -> None:
        self._fault("an under-voltage", LOCKOUT, [CURRENTS], "uvlo_i", 1, 0)

    @command
    def over_voltage(self) -> None:
        self.standing[EVERY_PORT] = AFTER_A_FAULT
        self.play("an over-voltage", Wave.hold(MS, ovp_i=1) + Wave.hold(MS, ovp_i=0))

    def write_at_random(self) -> None:
        rng = self.rng
        dice = rng.random()
        if dice < 0.05:
            self.soft_reset()
        elif dice < 0.1:
            self.sequence(NULL)
        elif dice < 0.2:
            self.write(SET_FREQUENCY, rng.choice(list(FREQUENCIES_KHZ)))
        elif dice < 0.35:
            self.set_mode(rng.choice(list(Mode)), rng.randint(1, 4))
        else:
            self.set_level(rng.choice(list(GROUPS)), rng.random())

    def _send(self, text: str, edges: list[int], settles: tuple[str, ...] = ()) -> None:
        """Once it has been taken, what `settles` show rests on no earlier assumption."""
        self._written = True
        self.bursts(text, edges)
        if [port for port in settles if self.standing.pop(port, None)]:
            self.play("", Wave.hold(A_LOOK))
