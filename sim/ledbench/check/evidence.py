"""Tells from their traffic which of several channels is a pin."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import numpy as np

from ledbench.check.levels import known
from ledbench.check.namesakes import Candidate
from ledmodels.captures import Capture, Channel, Recording, Track
from ledmodels.captures.arrays import Ints
from ledmodels.errors import InputError

STROBES = {"clk": "le", "sck": "en"}
"""For a clock pin, the pin that pulses once a frame."""
BYTE = 8
MOST_COMPARED = 32
_FOR_LEDS = re.compile("led|light|lcd|bl_|drv|driver|stp|sth|ktd|ap3156|sm8133", re.I)


def weigh(
    capture: Capture, rivals: Sequence[Candidate], is_clock: bool, strobe: Channel | None
) -> tuple[Candidate, str] | None:
    """The one that is the pin and the reason, if the traffic leaves no doubt."""
    if len(rivals) > MOST_COMPARED:
        return None
    if not (recording := _peek(capture, [rival.channel for rival in rivals], strobe)):
        return None
    tracks = dict(zip(rivals, recording.tracks, strict=False))
    best = rivals[0]
    if best.exact and all(track == tracks[best] for track in tracks.values()):
        return best, "they carry the same levels"
    # A pin that is stuck may be the very fault, so stillness rules out only an unlikely name.
    left = [
        rival
        for rival in rivals
        if len(tracks[rival]) > 1 or rival.exact or _FOR_LEDS.search(rival.channel.name)
    ]
    if len(left) == 1 and best.exact and len(tracks[best]) > 1:
        return best, "it has the pin's name, and nothing else changes"
    bursts = [rival for rival in left if not _runs_freely(tracks[rival], recording.duration)]
    if not (is_clock and bursts and len(bursts) < len(left)):
        return None
    track = tracks[bursts[0]]
    if any(tracks[other] != track for other in bursts):
        return None
    if strobe and _makes_frames(track, recording.tracks[-1]):
        return bursts[0], "it clocks whole frames, where a system clock never pauses"
    if bursts[0].exact and len(track) > 1:
        return bursts[0], "it has the pin's name and it pauses, which a system clock never does"
    return None


def likelier_clocks(
    capture: Capture, clock: Channel, strobe: Channel, spare: Sequence[Channel]
) -> list[Channel]:
    """If `clock` never pauses, the spare channels that clock whole frames, whatever their names."""
    if not spare or _soon_pauses(capture, clock):
        return []
    if not (recording := _peek(capture, [clock, *spare[:MOST_COMPARED]], strobe)):
        return []
    own, *others, strobes = recording.tracks
    if not _runs_freely(own, recording.duration):
        return []
    return [
        channel
        for channel, track in zip(spare, others, strict=False)
        if not _runs_freely(track, recording.duration) and _makes_frames(track, strobes)
    ]


def _soon_pauses(capture: Capture, clock: Channel) -> bool:
    """Most clocks are the chip's, and show it in their first frames: no need to read on."""
    with _peeking(capture):
        return not _is_steady(_edges(known(capture.opening(clock)), 1))
    return False


def _peek(capture: Capture, channels: Sequence[Channel], last: Channel | None) -> Recording | None:
    """Its tracks have no X or Z."""
    with _peeking(capture):
        recording = capture.read([*channels, last] if last else channels)
        for n, track in enumerate(recording.tracks):
            recording.tracks[n] = known(track)
        return recording
    return None


@contextmanager
def _peeking(capture: Capture) -> Iterator[None]:
    """Leaves no assumptions about channels that may not be used."""
    assumptions = list(capture.assumptions)
    # A rival may be over the limit of edges. A fault of the file will show again.
    with suppress(InputError):
        yield
    capture.assumptions[:] = assumptions


def _edges(track: Track, level: int) -> Ints:
    """The levels of a track with no X alternate, and its first is no edge."""
    first = 1 + (track.values[:1] == [level])
    return np.frombuffer(track.times, np.int64)[first::2]


def _is_steady(rises: Ints) -> bool:
    periods = np.diff(rises)
    return not len(periods) or bool(periods.max() <= 1.5 * periods.min())


def _runs_freely(track: Track, end: int) -> bool:
    """Steady from its first edge to the end of the capture. It may start after a reset."""
    rises = _edges(track, 1)
    if len(rises) <= BYTE or not _is_steady(rises):
        return False
    return bool(end - rises[-1] <= 1.5 * np.diff(rises).max())


def _makes_frames(clock: Track, strobe: Track) -> bool:
    """Most pulses of the strobe end a whole number of bytes."""
    rises, falls = _edges(clock, 1), _edges(strobe, 0)
    counts = np.diff(np.searchsorted(rises, falls) if len(falls) else [len(rises)], prepend=0)
    frames = counts[counts > 0]
    return 2 * int(np.count_nonzero(frames % BYTE == 0)) > len(frames)
