"""Random SDI traffic."""

from collections.abc import Iterator
from random import Random

from ledmodels import Chip, Clock, Wave
from ledtb.blocks.power_stage.traffic import fault_timeouts
from ledtb.blocks.pulse_count.traffic import frames
from ledtb.blocks.traffic import with_faults


def command(rng: Random) -> list[int]:
    dice = rng.random()
    if dice < 0.3:
        sequences = [rng.choice((8, 9, 9)), rng.randint(1, 4)]
    elif dice < 0.9:
        sequences = [rng.choice((10, rng.randint(4, 21))), rng.randint(1, rng.choice((6, 34)))]
    else:
        sequences = [33]
    # A stray burst leaves the chip one sequence out of step, until a null sequence comes.
    return [34, *sequences] if rng.random() < 0.2 else sequences


def traffic(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    return with_faults(frames(chip, clock, rng, command), chip, clock, rng, fault_timeouts(chip))
