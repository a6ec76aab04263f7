"""Where LE falls among the clocks, and what that says of a shifted pattern."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ledmodels.findings import Times, Truth
from ledmodels.stp16cpc26.chain import Chain, was_running
from ledmodels.stp16cpc26.datasheet import OUTPUTS

BYTE = 8
# A pause in the clock so many times as long as another is where the host's own frame ends.
PAUSE_RATIO = 4
# Frames of no more lengths than this are counted.
MOST_LENGTHS = 64


class Cause(NamedTuple):
    t: int
    rule: str
    text: str


def _clocks(count: int) -> str:
    return "one clock" if count == 1 else f"{count} clocks"


def is_padding(spare: Times, leading_zeros: Times) -> Truth:
    """Whole bytes of zeros ahead of a word lose nothing."""
    return (spare > 0) & (spare % BYTE == 0) & (leading_zeros >= spare)


class Framing:
    def __init__(self, chain: Chain, start: int, joined: bool) -> None:
        self._chain, self._start = chain, start
        self._joined = joined
        """The first frame may have begun before the trace."""
        self._clocks = self._began = 0
        self._zeros = 0
        """How many clocks of this frame came before its first 1."""
        self._rise: int | None = None
        self._period = 0
        self._gap_over_latch = self._longest_gap = self._clocks_before_gap = 0
        self._first_length: int | None = None
        self._frames = 0
        self._lengths = Counter[int]()
        self._seen_at: dict[int, int] = {}
        self._offsets = Counter[int]()
        """Frames by how many of their clocks come straight after LE, before a pause."""
        self._latched_at: int | None = None
        self._first_latch = 0
        self._longest_wait = 0
        """From a frame's last clock to its latch."""
        self._opens_with_latch = False
        self._leading_latches = 0
        """Those that are far nearer to the next frame than to the last."""

    def clock(self, t: int, bit: int) -> None:
        gap = 0 if self._rise is None else t - self._rise
        if not self._clocks:
            self._began, self._gap_over_latch = t, gap
            if self._latched_at is not None:
                quiet_since = self._start if self._rise is None else self._rise
                lead, lag = t - self._latched_at, self._latched_at - quiet_since
                self._leading_latches += self._rise is None or PAUSE_RATIO * lead < lag
        else:
            self._period = min(self._period or gap, gap)
            if gap > self._longest_gap:
                self._longest_gap, self._clocks_before_gap = gap, self._clocks
            if not self._frames and self._clocks == 1:
                self._joined |= was_running(t - self._start, gap)
        if not bit and self._zeros == self._clocks:
            self._zeros += 1
        self._clocks, self._rise = self._clocks + 1, t

    def latch(self, t: int) -> None:
        """The latch closes, or is open as the trace ends."""
        clocks, self._clocks, self._latched_at = self._clocks, 0, t
        zeros, longest_gap, before_gap = self._zeros, self._longest_gap, self._clocks_before_gap
        self._zeros = self._longest_gap = self._clocks_before_gap = 0
        if self._rise is None:
            self._opens_with_latch, self._first_latch = True, t
        if not clocks or self._rise is None:
            return
        self._frames += 1
        self._longest_wait = max(self._longest_wait, t - self._rise)
        if self._frames == 1:
            self._first_latch = self._first_latch if self._opens_with_latch else t
            # One clock has no period, by which to tell that others went before it.
            if self._joined or clocks == 1:
                return
            # A host whose clock idles high makes one rise as it sets its pins up.
            if before_gap == 1 and longest_gap > PAUSE_RATIO * self._period:
                clocks -= 1
            self._first_length = clocks
        elif longest_gap > PAUSE_RATIO * max(self._gap_over_latch, self._period):
            self._count_offset(before_gap)
        if is_padding(clocks - self._chain.bits, zeros):
            clocks = self._chain.bits
        self._count_length(clocks, self._rise)

    def causes(self, t: int) -> Iterator[Cause]:
        """For a trace that ends at `t`. Nothing may be fed afterwards."""
        quiet = 0 if self._rise is None else t - self._rise
        left_over = self._clocks if quiet > PAUSE_RATIO * self._period else 0
        if misplaced := self._latch_inside_burst(left_over):
            yield misplaced
            # That explains the first frame's length.
            self._lengths -= Counter([self._first_length or 0])
        unlatched = not misplaced and left_over >= self._chain.bits
        if unlatched and self._opens_with_latch and self._leading_latches > self._frames:
            text = (
                "LE pulses before each burst and not after it, so each word shows a frame late "
                "and the last one never does: pulse LE after the last clock"
            )
            yield Cause(self._first_latch, "latch_late", text)
        elif unlatched and self._frames and quiet > PAUSE_RATIO * self._longest_wait:
            text = (
                f"no LE pulse follows the last {self._clocks} clocks, so the outputs keep the "
                "word before: pulse LE after every frame"
            )
            yield Cause(self._began, "latch_missing", text)
        if odd := self._odd_length():
            yield odd

    def _count_offset(self, clocks: int, frames: int = 1) -> None:
        self._offsets[min(clocks, 2 * self._chain.bits)] += frames

    def _count_length(self, clocks: int, t: int, frames: int = 1) -> None:
        if clocks in self._lengths or len(self._lengths) < MOST_LENGTHS:
            self._lengths[clocks] += frames
            self._seen_at.setdefault(clocks, t)

    def _latch_inside_burst(self, left_over: int) -> Cause | None:
        """The bursts are whole, but each has its LE some clocks from its end."""
        offsets, bits, first = self._offsets.copy(), self._chain.bits, self._first_length
        if left_over and self._frames:
            offsets[left_over] += 1
        if not offsets:
            return None
        ((offset, count),) = offsets.most_common(1)
        usual = self._lengths.most_common(1)[0][0] if self._frames > 2 else bits
        length = max((n for n in (bits, usual) if first and (first + offset) % n == 0), default=0)
        if first is None and count > 1:
            length = usual
        elif offset != left_over and 2 * count < self._frames:
            return None
        if offset >= length or (first is None and 2 * count < self._frames):
            return None
        if first > length if first else 2 * offset > length:
            text = (
                f"LE falls {_clocks(length - offset)} into the next burst, so the latch takes the "
                "word too late and the pattern is shifted: end the pulse before the next frame"
            )
            return Cause(self._first_latch, "latch_late", text)
        text = (
            f"LE pulses {_clocks(offset)} before each burst ends, so the latch takes the word too "
            "early and the pattern is shifted: wait until the last bit has left, then pulse LE"
        )
        return Cause(self._first_latch, "latch_early", text)

    def _odd_length(self) -> Cause | None:
        bits, frames = self._chain.bits, self._lengths.total()
        mostly_whole = 2 * self._lengths[bits] >= frames
        for length, count in self._lengths.most_common():
            if length != bits and (why := self._explain(length, mostly_whole)):
                some = f"{count} of {frames} frames {'has' if count == 1 else 'have'}"
                which = "frames have" if count == frames else some
                text = f"{which} {length} clock{'s' * (length > 1)}, not {bits}: {why}"
                if others := frames - count - self._lengths[bits]:
                    text += f". {others} more {'has' if others == 1 else 'have'} some other length"
                return Cause(self._seen_at[length], "frame_length", text)
        return None

    def _explain(self, length: int, mostly_whole: bool) -> str | None:
        """A host that always sends some other short length uses only so many outputs."""
        bits = self._chain.bits
        if length == BYTE and not mostly_whole:
            return (
                "bytes are sent for words, so each one pushes the last on to the next eight "
                f"outputs. Send {bits // BYTE} bytes, then pulse LE once"
            )
        if length % OUTPUTS == 0 and not mostly_whole:
            chips = length // OUTPUTS
            missing = ", or LE misses frames" if length > bits else ""
            return (
                f"that suits a chain of {chips} (chain={chips}){missing}. Otherwise the pattern "
                "lands on the wrong chips: send one word for each chip, then pulse LE once"
            )
        if length > bits and length % bits == 0:
            return "an LE pulse is missing, so a word never shows"
        if length > bits:
            return (
                f"only the last {bits} count, so the pattern may be shifted. Check the loop's "
                "count, and CLK for ringing or a stray edge"
            )
        if length == bits - 1 or self._lengths[bits]:
            return (
                f"the pattern is shifted, {bits - length} short. Check the loop's count, and "
                "that LE waits for the last clock"
            )
        return None
