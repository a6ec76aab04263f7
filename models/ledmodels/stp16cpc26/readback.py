"""Holds a captured SDO to what the chip gives, bit by bit, as the next chip would take it."""

import sys
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from ledmodels.bulk.block import EDGES
from ledmodels.bulk.edges import Mask, changed
from ledmodels.captures import Track
from ledmodels.captures.arrays import Ints
from ledmodels.chip import Chip
from ledmodels.findings import Findings, Violation
from ledmodels.stp16cpc26.chain import Chain
from ledmodels.stp16cpc26.datasheet import OUTPUTS
from ledmodels.trace import UNKNOWN
from ledmodels.units import NS

# Table 6: typically 20 ns from CLK to SDO, so half as long again in a slow part.
SDO_DELAY = 30 * NS
# Another delay explains SDO only if it holds for so many bits, which change at least twice.
ENOUGH_BITS = 12
LONGEST_CHAIN = 256
# A bit is "0", "1", "x" for a pin that is neither, or "?" where the capture cannot tell.
_LOW, _HIGH, _NEITHER, _UNTOLD = b"01x?"
_INVERSE = str.maketrans("01", "10")


def compare(chip: Chip, pins: Mapping[str, Track], findings: Findings) -> None:
    chain, clock = Chain(chip), _levels(pins["clk"])
    rises = _times(pins["clk"])[1:][(clock[:-1] == _LOW) & (clock[1:] == _HIGH)]
    sent, seen = _taken(pins["sdi"], rises), _shown(pins["sdo"], rises, findings.blur)
    due = _delayed(sent, chain.stages)
    if not _comparable(due, seen).any():
        findings.assumptions.append(
            f"SDO is not compared: that takes over {chain.stages} clocks, and samples between them"
        )
        return
    wrong = _differ(due, seen)
    if not wrong.any():
        return
    what, why = _cause(chain, sent, seen, pins["sdo"])
    for first, last in _words(rises, pins["le"], wrong):
        began, t, ended = (rises.item(n) for n in (max(first - chain.stages, 0), first, last - 1))
        if not findings.excuses(began, ended):
            text = (
                f"SDO {what or f'gives {_word(seen[first:last])}'} where the chip would give "
                f"{_word(due[first:last])}: {why}"
            )
            findings.add(Violation(t, "sdo_mismatch", sys.intern(text)), t, ended)


def _times(track: Track) -> Ints:
    return np.frombuffer(track.times, np.int64)


def _levels(track: Track) -> NDArray[np.uint8]:
    """Each as its character."""
    values = np.array(track.values, np.int32)
    return np.where(values == UNKNOWN, _NEITHER, values.astype(np.uint8) + _LOW)


def _codes(bits: str) -> NDArray[np.uint8]:
    return np.frombuffer(bits.encode(), np.uint8)


def _taken(sdi: Track, rises: Ints) -> str:
    changes = _times(sdi)[1:]
    earlier = changes.searchsorted(rises)
    bits = _levels(sdi)[earlier]
    racing = changes.searchsorted(rises, "right") > earlier
    bits[racing | (bits == _NEITHER)] = _UNTOLD
    return bits.tobytes().decode()


def _shown(sdo: Track, rises: Ints, blur: int) -> str:
    """SDO just before each rise."""
    bits = _levels(sdo)[_times(sdo)[1:].searchsorted(rises)]
    bits[np.diff(rises, prepend=0) < SDO_DELAY + blur] = _UNTOLD
    return bits.tobytes().decode()


def _delayed(sent: str, stages: int) -> str:
    """What the register held before the trace is unknown."""
    return ("?" * stages + sent)[: len(sent)]


def _comparable(due: str, seen: str) -> Mask:
    both: Mask = (_codes(due) != _UNTOLD) & (_codes(seen) != _UNTOLD)
    return both


def _differ(due: str, seen: str) -> Mask:
    unequal: Mask = _codes(due) != _codes(seen)
    return unequal & _comparable(due, seen)


def _words(rises: Ints, latch: Track, wrong: Mask) -> Iterator[tuple[int, int]]:
    """The clocks in sixteens, counted from the start of each frame: those with a wrong bit."""
    ends = np.append(rises.searchsorted(_times(latch)[_levels(latch) == _LOW]), len(rises))
    starts, done = np.append(0, ends), -1
    for offset in range(0, len(wrong), EDGES):
        clocks = np.flatnonzero(wrong[offset : offset + EDGES]) + offset
        frames = ends.searchsorted(clocks, "right")
        firsts = clocks - (clocks - starts[frames]) % OUTPUTS
        new = changed(firsts, done)
        lasts = np.minimum(firsts + OUTPUTS, ends[frames])
        yield from zip(firsts[new].tolist(), lasts[new].tolist(), strict=True)
        done = int(firsts.max(initial=done))


def _word(bits: str) -> str:
    return f"{int(bits, 2):04X}H" if len(bits) == OUTPUTS and not bits.strip("01") else f"{bits}B"


def _cause(chain: Chain, sent: str, seen: str, sdo: Track) -> tuple[str, str]:
    """What SDO does, if one phrase says it, and why."""
    if len(sdo) == 1:
        what = "floats" if sdo.values[0] == UNKNOWN else f"is stuck at {sdo.values[0]}"
        return what, "the chip has no supply or no clock, or SDO is open, shorted or not probed"
    if _follows(sent.translate(_INVERSE), seen, chain.stages):
        return "", "it is the inverse, so an inverter lies before the probe"
    for chips in range(1, LONGEST_CHAIN + 1):
        if _follows(sent, seen, chips * chain.pitch):
            return "", (
                f"it follows SDI by {chips * chain.pitch} clocks, not {chain.stages}, so the "
                f"probe is on chip {chips}: if that is the last, set chain={chips}"
            )
    for delay in (chain.stages + 1, chain.stages - 1, (OUTPUTS + 1) * chain.chips, 0):
        if _follows(sent, seen, delay):
            why = "the chip sees other clock edges than the probe, or takes SDI a bit late"
            if not delay:
                why = "the probe is on SDI, or the two are shorted"
            elif delay == (OUTPUTS + 1) * chain.chips:
                why += ", or is as Table 7 prints it (table7_literal=1)"
            return "", f"it follows SDI by {delay} clocks, not {chain.stages}: {why}"
    return "", "the chip takes other bits than the probe sees. Look at CLK's edges and the levels"


def _follows(sent: str, seen: str, delay: int) -> bool:
    shared = seen[delay:]
    if len(shared) < ENOUGH_BITS or "01" not in shared or "10" not in shared:
        return False
    return not _differ(sent[: len(shared)], shared).any()
