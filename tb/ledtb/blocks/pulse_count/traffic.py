"""Random bursts, mostly legal, with the slips that real hosts make."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from ledmodels import NS, US, Chip, Clock, Wave
from ledmodels.blocks.pulse_count.sender import Sender
from ledtb.blocks.pulse_count.timing import wire_of
from ledtb.blocks.traffic import lawful_spells, near, spread


def frames(
    chip: Chip, clock: Clock, rng: Random, command: Callable[[Random], Sequence[int]]
) -> Iterator[Wave]:
    """`command` gives the edge counts of one legal command."""
    wire = wire_of(chip)
    sender = Sender(wire)
    latch, off = chip[wire.latch_setting] * US, chip["t_off_us"] * US

    def level(value: int, shortest: int, timeout: int) -> Wave:
        if rng.random() < 0.99:
            return sender.level(value, spread(rng, shortest, 3 * US))
        slips = (spread(rng, NS, shortest), wire.level_max, near(rng, clock, timeout))
        return sender.level(value, rng.choice(slips))

    def burst(count: int) -> Wave:
        pulses = (
            level(0, wire.low_min, off) + level(1, wire.high_min, latch) for _ in range(count)
        )
        pause = near(rng, clock, latch) if rng.random() < 0.1 else latch + spread(rng, NS, latch)
        return Wave.join(pulses) + Wave.hold(pause)

    def lawful_burst(count: int) -> Wave:
        low, high = (spread(rng, least, wire.level_max) for least in (wire.low_min, wire.high_min))
        pause = rng.choice((wire.timeout_max - high, sender.pause))
        return Sender(wire, low, high).pulses(count) + Wave.hold(pause)

    for lawful in lawful_spells():
        dice = rng.random()
        if lawful:
            yield sender.shutdown() if dice < 0.1 else Wave.join(map(lawful_burst, command(rng)))
        elif dice < 0.06:
            yield sender.level(0, rng.choice((near(rng, clock, off), sender.pause)))
        elif dice < 0.16:
            yield burst(rng.randint(1, wire.count_max + 8))
        else:
            yield Wave.join(map(burst, command(rng)))
