"""What the chip makes of a pin that is X or Z."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import dropwhile
from typing import cast

import numpy as np

from ledmodels.bulk.block import EDGES
from ledmodels.bulk.player import Player
from ledmodels.captures import Track, merge
from ledmodels.captures.arrays import extend, in_blocks
from ledmodels.captures.track import Stretches, has_unknowns
from ledmodels.chip import Chip
from ledmodels.findings import Findings, Violation
from ledmodels.trace import UNKNOWN, Change
from ledmodels.units import format_time


def pulled(track: Track, floating: Stretches, pull: int, end: int) -> Track:
    """The track with the chip's own resistor setting the level wherever nothing drives it."""
    if not floating:
        return track
    result, first = Track(), 0
    for times, levels in in_blocks(track):
        # Z is `UNKNOWN` in the track, so a stretch belongs to the block whose level it falls in.
        following = bisect_right(track.times, times[-1])
        horizon = track.times[following] if following < len(track) else end + 1
        own = slice(first, first := bisect_left(floating.since, horizon))
        sinces, untils = np.array(floating.since[own]), np.array(floating.until[own])
        # An X may follow a Z at once, and the track has no change there.
        untils = untils[untils < min(end, horizon)]
        # Of several levels at one instant the last counts.
        times = np.concatenate([untils, times, sinces])
        levels = np.concatenate([np.full_like(untils, UNKNOWN), levels, np.full_like(sinces, pull)])
        order = np.argsort(times, kind="stable")
        extend(result, times[order], levels[order])
    return result


def shrink(track: Track) -> None:
    """Keeps its levels in a byte each, not eight, unless one is X. It is only read after this."""
    if not has_unknowns(track):
        track.values = cast("list[int]", array("b", bytes(track.values)))


def stimulus(chip: Chip, pins: Mapping[str, Track]) -> tuple[dict[str, int], Iterator[Change]]:
    """The ports' first levels and their changes after that, with X and Z bridged."""
    ports = bridged(chip, pins)
    first = {port: track.values[0] for port, track in ports.items()}
    return first, dropwhile(lambda change: change.t == 0, merge(ports))


def bridged(chip: Chip, pins: Mapping[str, Track]) -> dict[str, Track]:
    """Each input port's track. An unknown stretch makes no edge, but for the one that wakes."""
    enable = chip.model().rules.enable
    return {port: known(pins[pin], from_low=port == enable) for pin, port in chip.pins.items()}


def known(track: Track, from_low: bool = False) -> Track:
    """Without X and Z. The first level holds from time 0, or else a low does until it comes."""
    if not has_unknowns(track):
        return track
    result = Track()
    if from_low:
        result.set(0, 0)
    for times, levels in in_blocks(track):
        driven = np.flatnonzero(levels >= 0)
        extend(result, times[driven], levels[driven])
    if result:
        result.times[0] = 0
    return result


def report_unknowns(player: Player, pins: Mapping[str, Track], end: int) -> None:
    """X or Z is a fault only once the pin has been driven: before that, the host is starting."""
    chip, findings = player.chip, player.findings
    inputs = {pin: pins[pin] for pin in chip.pins}
    for pin, track in inputs.items():
        for t, until in _unknown_stretches(track, end):
            if t:
                findings.add(Violation(t, "unknown_level", _wording(pin, until - t)), t, until)
            else:
                _before_first_level(chip, findings, inputs, pin, until)
            if len(findings.violations) >= EDGES:
                player.collect()


def _unknown_stretches(track: Track, end: int) -> Iterator[tuple[int, int]]:
    if has_unknowns(track):
        n = -1
        for _ in range(track.values.count(UNKNOWN)):
            n = track.values.index(UNKNOWN, n + 1)
            yield track.times[n], track.times[n + 1] if n + 1 < len(track) else end


@lru_cache(maxsize=1024)
def _wording(pin: str, length: int) -> str:
    return f"{pin} is X or Z for {format_time(length)}: the level before it is assumed"


def _before_first_level(
    chip: Chip, findings: Findings, inputs: Mapping[str, Track], pin: str, until: int
) -> None:
    wakes = chip.pins[pin] == chip.model().rules.enable
    taken = "the chip is assumed to be shut down" if wakes else "that level is assumed"
    findings.assumptions.append(
        f"{pin} is X or Z for {format_time(until)}, before its first level: {taken} until then"
    )
    # A first level and one change may be the host setting its pins up. A whole pulse is traffic.
    for other, track in inputs.items():
        driven = [t for t, level in zip(track.times[:4], track.values, strict=False) if level >= 0]
        if len(driven) > 2 and driven[2] < until:
            text = f"{other} pulses while {pin} is still X or Z: cannot tell what the chip takes"
            findings.doubt(driven[2], "unknown_level", text)
            return
