"""Z, which a recording lists apart from its tracks."""

import numpy as np

from ledmodels.captures.arrays import BLOCK_EDGES, listed
from ledmodels.captures.track import FLOATING, Stretches, Track
from ledmodels.trace import UNKNOWN


def take_floating(track: Track, end: int) -> Stretches:
    """Makes each Z an X, in place, and gives the stretches that were Z."""
    stretches = Stretches()
    every_time, kept, last = np.frombuffer(track.times, np.int64), 0, FLOATING
    for first in range(0, len(track), BLOCK_EDGES):
        levels = np.array(track.values[first : first + BLOCK_EDGES])
        times = np.append(every_time[first : first + BLOCK_EDGES + 1], end)
        floats = np.flatnonzero(levels == FLOATING)
        stretches.since.frombytes(times[floats].tobytes())
        stretches.until.frombytes(times[floats + 1].tobytes())
        levels[floats] = UNKNOWN
        changes, last = np.flatnonzero(np.diff(levels, prepend=last)), levels[-1]
        own = slice(kept, kept := kept + len(changes))
        every_time[own], track.values[own] = times[changes], listed(levels[changes])
    del every_time  # An array cannot shrink while numpy looks at it.
    del track.times[kept:], track.values[kept:]
    return stretches
