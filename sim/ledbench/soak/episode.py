"""One stretch of random traffic, from power-on. Memory stays flat because each is then dropped."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from random import Random

from ledbench.engine import Lockstep, start_lockstep
from ledbench.soak.packed import PackedTrace
from ledmodels import Change
from ledmodels.compare import Difference
from ledmodels.envelope import Breach
from ledtb.bench import Bench
from ledtb.blocks.traffic import spread

# Long enough for the slowest thing that any chip does: twelve LDO retries at 3 MHz.
EPISODE_CYCLES = 50_000_000
EPISODE_CHANGES = 50_000
# A pause after every so many changes lets timeouts run out from whatever state the traffic left.
CHANGES_BETWEEN_PAUSES = 500
LONGEST_PAUSE_CYCLES = 5_000_000
# The engine and the model have both left reset by now.
FIRST_CHANGE = 2

Fault = Difference | Breach


@dataclass
class Episode:
    inputs: PackedTrace
    cycles: int
    comparisons: int
    bounds: int
    fault: Fault | None


def run_episode(bench: Bench, config: str, rng: Random, cycles: int) -> Episode:
    chip, clock = bench.chip(config), bench.configs[config].clock
    inputs = PackedTrace(chip.idle())
    piece: list[Change] = []
    end = clock.edge(min(cycles, EPISODE_CYCLES))
    t = FIRST_CHANGE
    with _start(bench, config) as lockstep:
        for wave in bench.traffic(chip, clock, rng):
            piece += wave.cut(end - t).at(t) if t + wave.duration > end else wave.at(t)
            t += wave.duration
            if len(piece) < CHANGES_BETWEEN_PAUSES and t < end:
                continue
            t = min(t + clock.edge(spread(rng, 1, LONGEST_PAUSE_CYCLES)), end)
            lockstep.run(piece, t)
            inputs.extend(piece)
            lockstep.model.findings.forget()
            if lockstep.fault or t == end or len(inputs) >= EPISODE_CHANGES:
                break
            t, piece = t + 1, []
    comparisons = lockstep.comparator.comparisons
    bounds = lockstep.judge.checks if lockstep.judge else 0
    return Episode(inputs, clock.cycle_at(t), comparisons, bounds, lockstep.fault)


def replay(bench: Bench, config: str, inputs: list[Change], end: int) -> Fault | None:
    with _start(bench, config) as lockstep:
        lockstep.run(inputs, end)
        return lockstep.fault


def _start(bench: Bench, config: str) -> AbstractContextManager[Lockstep]:
    build = bench.configs[config]
    return start_lockstep(bench.chip(config), build.clock, judge=bench.judge(build))
