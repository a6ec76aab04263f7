"""One stretch of random traffic, from power-on. Memory stays flat because each is then dropped."""

from dataclasses import dataclass
from random import Random

from ledbench.engine import start_lockstep
from ledmodels import Change, Chip, Clock
from ledmodels.compare import Difference
from ledtb.bench import Traffic
from ledtb.blocks.traffic import spread

# Long enough for the slowest thing that any chip does: twelve LDO retries at 3 MHz.
EPISODE_CYCLES = 50_000_000
EPISODE_CHANGES = 50_000
# A pause after every so many changes lets timeouts run out from whatever state the traffic left.
CHANGES_BETWEEN_PAUSES = 500
LONGEST_PAUSE_CYCLES = 5_000_000
# The engine and the model have both left reset by now.
FIRST_CHANGE = 2


@dataclass
class Episode:
    inputs: list[Change]
    cycles: int
    comparisons: int
    difference: Difference | None


def run_episode(chip: Chip, clock: Clock, traffic: Traffic, rng: Random, cycles: int) -> Episode:
    inputs: list[Change] = []
    end = clock.edge(min(cycles, EPISODE_CYCLES))
    t, sent = FIRST_CHANGE, 0
    with start_lockstep(chip, clock) as lockstep:
        for wave in traffic(chip, clock, rng):
            inputs += wave.cut(end - t).at(t) if t + wave.duration > end else wave.at(t)
            t += wave.duration
            if len(inputs) - sent < CHANGES_BETWEEN_PAUSES and t < end:
                continue
            t = min(t + clock.edge(spread(rng, 1, LONGEST_PAUSE_CYCLES)), end)
            lockstep.run(inputs[sent:], t)
            lockstep.model.findings.forget()
            if lockstep.comparator.difference or t == end or len(inputs) >= EPISODE_CHANGES:
                break
            t, sent = t + 1, len(inputs)
    comparator = lockstep.comparator
    return Episode(inputs, clock.cycle_at(t), comparator.comparisons, comparator.difference)


def replay(chip: Chip, clock: Clock, inputs: list[Change], end: int) -> Difference | None:
    with start_lockstep(chip, clock) as lockstep:
        lockstep.run(inputs, end)
        return lockstep.comparator.difference
