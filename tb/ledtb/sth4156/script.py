"""AS2Cwire commands, in a conformance script."""

from collections.abc import Sequence

from ledmodels import NS, US, Change, Wave
from ledmodels.blocks.envelope.power_stage import SOFT_START
from ledmodels.blocks.pulse_count.sender import Sender
from ledmodels.envelope import ANSWER, CURRENTS, Source, Span, typical
from ledmodels.sth4156.datasheet import DATA_MAX, SOFT_START_US, WIRE, Address, Scale
from ledmodels.sth4156.envelope import ADDRESS
from ledtb.blocks.power_stage.script import PowerStageScript
from ledtb.blocks.pulse_count.script import RESERVED
from ledtb.conformance.script import A_LOOK, EVERY_PORT, Count, Grounds, command

LIT_ON_WAKING = Source("the chip lights on waking, before anything is latched", assumed=True)
FIRST_EDGE = Source("the edge that ends shutdown is edge 1", assumed=True)
LOW_BEFORE_MODE = Source("the Low Current register can be written before its mode", assumed=True)
TYPICAL_HIGH = Source("the typical shortest high, 50 ns, is a minimum", assumed=True)
WAKING: Grounds = dict.fromkeys((CURRENTS, "shutdown_o"), LIT_ON_WAKING)


def time_to_light(trace: Sequence[Change]) -> int:
    """From the first edge, or 0 if it stays dark."""
    woke = next(t for t, port, level in trace if port == WIRE.port and level)
    return next((max(t - woke, 0) // US for t, port, ua in trace if port == CURRENTS and ua), 0)


class Sth4156Script(PowerStageScript):
    wire = WIRE
    surely_seen_high = typical(50 * NS).most
    thermal = Source("Thermal Protection")

    def power_on(self) -> None:
        super().power_on()
        self._address: int | None = Address.ALL
        self._scale: int = Scale.MAX_20MA

    def went_to_sleep(self) -> None:
        super().went_to_sleep()
        self._address, self._scale = Address.ALL, Scale.MAX_20MA

    @command
    def wake(self) -> None:
        """Counted or not, one edge leaves every register at 1."""
        if not self.awake:
            self.awake, pace, self.pace = True, self.pace, self.easy
            self.bursts("wake", [1], WAKING)
            self.play("", Wave.hold(A_LOOK))
            self.pace = pace

    @command
    def wake_unwritten(self) -> None:
        """Counted or not, the first of 21 edges leaves an address: nothing is written.

        No part latches during the burst, so one that lights in it shows its soft start.
        """
        if not self.awake:
            self.awake, self._address, self.standing[ADDRESS] = True, None, FIRST_EDGE
            edges = DATA_MAX + Address.LOW_CURRENT
            pulses = Sender(WIRE, high=WIRE.level_max // 2).pulses(edges)
            longest = typical(SOFT_START_US).most + ANSWER // US + 1
            late = Count(
                CURRENTS, "us until it lights", time_to_light, Span(0, longest), SOFT_START
            )
            self.play(f"wake with an address ({edges} slow edges)", pulses, WAKING, [late])
            self.play("", Wave.hold(self.easy.pause), WAKING)
            self.play("", Wave.hold(A_LOOK))

    @command
    def wake_with(self, *edges: int) -> None:
        self.standing[EVERY_PORT], self.awake = FIRST_EDGE, True
        self.bursts("wake with a command", edges)

    @command
    def write(self, address: int, data: int) -> None:
        """The address is sent only if it is not the one selected."""
        self.wake()
        if address == Address.MAX_CURRENT:
            self._scale = data
            if data > max(Scale):
                self.standing[EVERY_PORT] = RESERVED
        if address == Address.LOW_CURRENT and self._scale != Scale.LOW_CURRENT:
            self.standing.setdefault(EVERY_PORT, LOW_BEFORE_MODE)
        edges = [data] if address == self._address else [DATA_MAX + address, data]
        self.bursts(f"address {address:d}, data {data:d}", edges)
        self._address = address
        self.standing.pop(ADDRESS, None)

    @command
    def select(self, address: int) -> None:
        self.wake()
        self.bursts(f"address {address:d}", [DATA_MAX + address])
        self._address = address
        self.standing.pop(ADDRESS, None)

    @command
    def undefined(self, edges: int) -> None:
        self.wake()
        self.standing[EVERY_PORT] = RESERVED
        self.bursts("an undefined address", [edges])

    @command
    def light(self, data: int) -> None:
        self.wake()
        self._address = None
        self.write(Address.ALL, data)

    @command
    def write_low_current(self, data: int) -> None:
        if self._scale != Scale.LOW_CURRENT:
            self.write(Address.MAX_CURRENT, Scale.LOW_CURRENT)
        self.write(Address.LOW_CURRENT, data)

    def write_at_random(self) -> None:
        address = self.rng.choice(list(Address))
        data = self.rng.randint(1, max(Scale) if address == Address.MAX_CURRENT else DATA_MAX)
        if address == Address.LOW_CURRENT:
            self.write_low_current(data)
        else:
            self.write(address, data)
