"""`--engine rtl`: the same traffic through the real core, in step with the clocked model."""

from collections.abc import Callable

from ledbench.check import wording
from ledbench.check.levels import stimulus
from ledbench.check.result import CoreRun, Result
from ledbench.engine import start_lockstep
from ledmodels.chip import DEFAULT_CLOCK_HZ
from ledmodels.clock import Clock
from ledmodels.units import MS

# The traffic goes in pieces this long, so that a core's own PWM cannot fill the memory.
PIECE = 10 * MS
# The core leaves reset at 1 ps.
RESET_RELEASE = 1
# Enough for an edge at the capture's very end to reach the outputs.
DRAIN_CYCLES = 8


def run_core(result: Result, progress: Callable[[float], None]) -> CoreRun:
    chip, clock = result.chip, Clock(DEFAULT_CLOCK_HZ)
    first, changes = stimulus(chip, result.pins)
    delay = RESET_RELEASE + chip.model().rules.lead_in(first)
    delayed = (change._replace(t=change.t + delay) for change in changes)
    pending = next(delayed, None)
    end = delay + result.duration + clock.edge(DRAIN_CYCLES)
    with start_lockstep(chip, clock, first) as pair:
        outputs = dict(pair.model.shown)
        for start in range(0, end, PIECE):
            until, piece = min(start + PIECE, end), []
            while pending and pending.t <= until:
                piece.append(pending)
                pending = next(delayed, None)
            outputs.update((signal, value) for _, signal, value in pair.run(piece, until))
            pair.model.findings.forget()
            progress(until / end)

    # As a core states them: without hindsight.
    stated = result.player.model.shown | result.player.model.outputs()
    ideal, core = chip.currents(stated), chip.currents(outputs)
    apart = any(abs(a - b) > chip.accuracy_ua for a, b in zip(core, ideal, strict=True))
    against_ideal = (
        f"The core ends with {wording.currents(chip, core)}, the ideal chip with "
        f"{wording.currents(chip, ideal)}"
    )
    difference = None
    if found := pair.comparator.difference:
        difference = f"at {wording.timestamp(result, found.t - delay)}, {found.describe(clock)}"
    return CoreRun(
        clock.hz,
        clock.cycle_at(end),
        pair.comparator.comparisons,
        difference,
        against_ideal if apart else None,
    )
