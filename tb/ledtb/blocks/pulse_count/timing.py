"""A pulse-count chip's wire and timeouts, as the bench works them out for itself."""

from functools import lru_cache

from ledmodels import US, Chip, Clock
from ledmodels.blocks.pulse_count.rules import PulseCountRules
from ledmodels.blocks.pulse_count.wire import Wire


@lru_cache(maxsize=8)
def wire_of(chip: Chip) -> Wire:
    assert issubclass(chip.rules, PulseCountRules)
    return chip.rules.wire


@lru_cache(maxsize=8)
def timeout_cycles(chip: Chip, clock: Clock, setting: str) -> int:
    """Never so few that the longest legal level could reach it."""
    return max(clock.cycles(chip[setting] * US), clock.cycles_beyond(wire_of(chip).level_max))
