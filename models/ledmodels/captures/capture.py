"""What every reader gives: channel names at once, and the edges of the chosen ones on request."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Literal

from ledmodels.captures.channels import Channel, printable
from ledmodels.captures.track import FLOATING, Stretches, Track, has_unknowns
from ledmodels.errors import InputError
from ledmodels.findings import Violation
from ledmodels.logic_levels import LogicLevels
from ledmodels.trace import UNKNOWN
from ledmodels.units import S

MAX_BYTES = 4 * 10**9
MAX_EDGES = 10_000_000
# A track's 64-bit picoseconds last 106 days.
MAX_DAYS = 100
LONGEST_DURATION = MAX_DAYS * 86_400 * S

Progress = Callable[[float], None]


def unwatched(share: float) -> None:
    """The `Progress` that shows nothing."""


def part_of(progress: Progress, n: int, parts: int) -> Progress:
    """For the `n`th of several equal parts of the work."""
    return lambda share: progress((n + share) / parts)


@dataclass(frozen=True)
class Hints:
    """What a file may leave open. Each overrides what the file says."""

    sample_rate: Fraction | None = None
    """Hertz."""
    time_unit: Fraction | None = None
    """Picoseconds for each 1 of a time that carries no unit."""
    decimal_mark: Literal[".", ","] | None = None
    levels: LogicLevels | None = None
    """The thresholds for a channel in volts."""
    scale: float | None = None
    """What to multiply the file's voltages by."""


@dataclass
class Recording:
    """The edges of the channels that were read, and what the file says of their timing."""

    tracks: list[Track]
    """One for each channel asked for, in picoseconds from `start`: 0, 1 or `UNKNOWN`."""
    start: int
    """The file's own time of its first sample."""
    duration: int
    resolution: int
    """The sample period, or 0 if times are taken as exact."""
    violations: list[Violation] = field(default_factory=list)
    """Voltages that break the chip's logic levels."""
    doubts: list[Violation] = field(default_factory=list)
    """Voltages that may break them."""
    gaps: list[tuple[int, int]] = field(default_factory=list)
    """Stretches that were not recorded. The tracks hold their last level through them."""
    has_end: bool = True
    """False if the file does not say how long the last levels lasted."""
    floating: dict[int, Stretches] = field(default_factory=dict)
    """By index of track, the `UNKNOWN` stretches in which nothing drove the wire: Z, not X."""
    running: Callable[[int, int], str | None] | None = None
    """For firmware, names the code that ran between two times."""


class Capture(ABC):
    """A reader's constructor reads only the header."""

    format: str
    channels: list[Channel]
    judged_from: int | None = None
    """The file's own time from which findings are wanted. A lasting fault is dated no sooner."""

    def __init__(self, path: Path, hints: Hints) -> None:
        self.path = path
        self.hints = hints
        self.assumptions: list[str] = []
        self.progress: Progress = unwatched
        """Called during `read` with the share that is done. A second pass starts from 0 again."""

    def read(self, channels: Sequence[Channel]) -> Recording:
        """Read these channels' edges. Raises `InputError`, naming the file, if it is faulty."""
        with naming(self.path):
            recording = self._read(channels)
        for n, track in enumerate(recording.tracks):
            if has_unknowns(track) and FLOATING in track.values:
                from ledmodels.captures.floating import take_floating

                recording.floating[n] = take_floating(track, recording.duration)
            if not track or track.times[0] > 0:
                _begin_unknown(track)
        if self.hints.sample_rate:
            recording.resolution = sample_period(self.hints.sample_rate)
        recording.gaps = _joined(recording.gaps)
        self.progress(1)
        return recording

    def opening(self, channel: Channel) -> Track:
        """The first of a channel's changes: as many as come cheaply, or else all of them."""
        return self.read([channel]).tracks[0]

    def assume_exact_times(self) -> None:
        """For a reader whose file has no sample rate: say so, unless the hints give one."""
        if not self.hints.sample_rate:
            self.assumptions.append(
                "the file gives no sample rate: its times are taken as exact (--sample-rate)"
            )

    @abstractmethod
    def _read(self, channels: Sequence[Channel]) -> Recording: ...


def _joined(gaps: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Several channels may each have the same gap."""
    joined: list[tuple[int, int]] = []
    for start, end in sorted(gaps):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined


def _begin_unknown(track: Track) -> None:
    if track and track.values[0] == UNKNOWN:
        track.times[0] = 0
    else:
        track.times.insert(0, 0)
        track.values.insert(0, UNKNOWN)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Puts the file's name before a reader's complaint."""
    try:
        yield
    except InputError as error:
        raise InputError(printable(f"{path}: {error}")) from None


def sample_period(rate: Fraction) -> int:
    """Rounded down, so that a breach of one whole sample stays certain after rounding."""
    return S // rate


def scaled(count: int, unit: Fraction) -> int:
    """`count * unit` to the nearest picosecond, without the cost of a Fraction for each edge."""
    return (2 * count * unit.numerator + unit.denominator) // (2 * unit.denominator)


def limit_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"it holds {size / 1e9:.4g} GB unpacked, over the limit of {MAX_BYTES / 1e9:g} GB; "
            "export a shorter stretch"
        )


def are_too_many(edges: int) -> bool:
    return edges > MAX_EDGES


def limit_edges(edges: int) -> None:
    if are_too_many(edges):
        raise InputError(
            f"a chosen channel has more than the limit of {MAX_EDGES:,} edges; "
            "export a shorter stretch"
        )


def limit_duration(duration: int) -> None:
    if duration > LONGEST_DURATION:
        raise InputError(
            f"its times span more than the limit of {MAX_DAYS} days; "
            "is their unit right (--time-unit, --sample-rate)?"
        )
