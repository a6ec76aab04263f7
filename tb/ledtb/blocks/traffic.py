"""Building blocks of random traffic: awkward durations, and faults laid over any chip's frames."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from random import Random

from ledmodels import NS, Chip, Clock, Wave
from ledmodels.trace import RESET, TEMPERATURE

# Only a soak runs long enough to come to a second spell.
FRAMES_IN_A_SPELL = 300


def lawful_spells() -> Iterator[bool]:
    """For each frame, whether to keep every timing limit.

    One slip leaves the envelope wide until a reset, so it needs long spells with none.
    """
    return (n // FRAMES_IN_A_SPELL % 2 == 1 for n in count())


def near(rng: Random, clock: Clock, duration: int) -> int:
    """Within two cycles of `duration`, at any phase."""
    return max(1, duration + rng.randint(-clock.edge(2), clock.edge(2)))


def spread(rng: Random, shortest: int, longest: int) -> int:
    """Each decade between the two is as likely as the next."""
    return round(shortest * float((longest / shortest) ** rng.random()))


def with_faults(
    frames: Iterable[Wave],
    chip: Chip,
    clock: Clock,
    rng: Random,
    timeouts: Mapping[str, Sequence[int]],
    rate: float = 0.3,
) -> Iterator[Wave]:
    """Lays none, one or two faults over each frame, and now and then a reset over those.

    `timeouts` gives, for the temperature and each comparator, the durations that matter to it:
    a fault ends within two cycles of one of them, or lasts any time up to half as long again.
    """
    idle = chip.idle()
    for frame in frames:
        wave = frame
        faults = rng.choice((1, 1, 2)) if rng.random() < rate else 0
        for port in rng.sample(sorted(timeouts), min(faults, len(timeouts))):
            timeout = rng.choice(timeouts[port])
            lasts = rng.choice((near(rng, clock, timeout), spread(rng, NS, timeout * 3 // 2)))
            first_part = rng.randint(1, lasts)
            first = _fault_level(chip, rng, port)
            second = rng.choice((first, _fault_level(chip, rng, port)))
            fault = Wave.hold(first_part, **{port: first})
            fault += Wave.hold(lasts - first_part + 1, **{port: second})
            wave |= _sometime(rng, frame) + fault + Wave.hold(1, **{port: idle[port]})
        if rng.random() < rate / 5:
            reset = Wave.hold(spread(rng, NS, clock.edge(20)), **{RESET: 0})
            wave |= _sometime(rng, wave) + reset + Wave.hold(1, **{RESET: 1})
        yield wave


def _sometime(rng: Random, wave: Wave) -> Wave:
    """A delay that ends anywhere in the wave, or just after one of its edges."""
    anywhere = rng.randint(0, wave.duration)
    if wave.changes and rng.random() < 0.5:
        return Wave.hold(rng.choice(wave.changes).t + rng.randint(1, 100 * NS))
    return Wave.hold(anywhere)


def _fault_level(chip: Chip, rng: Random, port: str) -> int:
    if port == TEMPERATURE:
        threshold = rng.choice((chip["t_trip_c"], chip["t_trip_c"], chip["t_release_c"]))
        return rng.choice((min(threshold + rng.randint(-1, 1), 255), rng.randint(-256, 255)))
    width = chip.comparators[port]
    return rng.choice((1 << rng.randrange(width), rng.randrange(1, 1 << width)))
