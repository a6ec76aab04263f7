"""Plays a capture to the SM8133B on arrays, whatever the traffic."""

from functools import partial

from ledmodels.advice import Adviser
from ledmodels.bulk.block import Block
from ledmodels.bulk.serial_player import Outputs, SerialPlayer
from ledmodels.chip import Chip
from ledmodels.findings import Scope
from ledmodels.model import Model
from ledmodels.schedule import Alarm
from ledmodels.sm8133b.bulk_advice import BulkAdviser
from ledmodels.sm8133b.bulk_frames import Frames
from ledmodels.sm8133b.bulk_registers import State, Writes
from ledmodels.sm8133b.bulk_rules import BulkRules
from ledmodels.sm8133b.model import Sm8133bModel
from ledmodels.sm8133b.registers import Registers


class ToldModel(Sm8133bModel):
    """Is told its registers instead of reading its pins, and keeps the timers that they start."""

    def power_on(self) -> None:
        super().power_on()
        self._told = Alarm(self.schedule)
        self._news = Registers(), 0, 0

    @property
    def soft_start(self) -> int:
        return self._soft_start.ticks

    @property
    def received(self) -> tuple[int, int]:
        """The clocks and the word of the open frame."""
        return self._clocks, self._word

    def tell(self, t: int, registers: Registers, clocks: int = 0, word: int = 0) -> None:
        self._told.due, self._news = t, (registers, clocks, word)
        self.advance(t)

    def _receive(self) -> None:
        if self._told.due == self.schedule.tick:
            self._told.due = None
            self._registers, self._clocks, self._word = self._news
            self._wanted_ua = self._registers.wanted_ua()


class Sm8133bPlayer(SerialPlayer):
    """The model is woken a few times a block: enough for it to run on after the last edge."""

    light = "led_ua_o"
    model: ToldModel

    def __init__(self, chip: Chip, resolution: int = 0, scope: Scope | None = None) -> None:
        super().__init__(chip, resolution, scope)
        self._state = State()
        self.model.rules = self._rules = BulkRules(self.findings)

    def new_model(self, resolution: int) -> Model:
        return ToldModel(self.chip, resolution=resolution, ripple=False)

    @classmethod
    def adviser(cls, chip: Chip) -> type[Adviser]:
        return BulkAdviser

    def play(self, block: Block) -> None:
        model = self.model
        start = model.received, self._state, model.soft_start
        frames, writes = _received(*start, block)
        reserved = ~writes.known
        self.report([self._rules.judge(block, frames.t[reserved], frames.words[reserved])])
        self.commands.add(writes.commands())
        for port, run in writes.timed_outputs().items():
            self.signals[port].add(run)
        self.put_off.append(partial(_other_outputs, *start, block))
        self._state = writes.after

        for row in writes.last_switchings():
            if (t := int(writes.t[row - 1])) < block.last:
                model.tell(t, writes.row(row))
        model.tell(
            block.last, writes.row(-1), frames.receiver.clocks.last, frames.receiver.last_word
        )
        model.take_outputs()


def _received(
    open_frame: tuple[int, int], before: State, soft_start: int, block: Block
) -> tuple[Frames, Writes]:
    frames = Frames(*open_frame, block)
    return frames, Writes(before, frames, block.last, soft_start)


def _other_outputs(
    open_frame: tuple[int, int], before: State, soft_start: int, block: Block
) -> Outputs:
    frames, writes = _received(open_frame, before, soft_start, block)
    return {**frames.outputs(), **writes.register_outputs()}


PLAYER = Sm8133bPlayer
