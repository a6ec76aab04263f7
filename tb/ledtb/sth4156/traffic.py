"""Random AS2Cwire traffic."""

from collections.abc import Iterator
from random import Random

from ledmodels import Chip, Clock, Wave
from ledtb.blocks.power_stage.traffic import fault_timeouts
from ledtb.blocks.pulse_count.traffic import frames
from ledtb.blocks.traffic import with_faults


def command(rng: Random) -> list[int]:
    address = rng.randint(17, 21)
    data = [rng.randint(1, 4 if address == 20 else 16) for _ in range(rng.choice((1, 1, 2)))]
    return [address, *data] if rng.random() < 0.85 else data


def traffic(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    return with_faults(frames(chip, clock, rng, command), chip, clock, rng, fault_timeouts(chip))
