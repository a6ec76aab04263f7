"""Busy traffic for each chip, as an analyser would sample it at 24 MHz. The same in every run."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ledmodels.captures.arrays import Ints

RATE = 24_000_000
US = RATE // 1_000_000
"""In samples, as every time here is."""
QUIET = 25_000 * US
"""Before and after the traffic: longer than any chip's timeout."""


@dataclass
class Traffic:
    chip: str
    edges: dict[str, Ints]
    """By channel, which bears its pin's name. Each begins low."""
    decoder: str
    """What sigrok-cli's `-P` takes for it."""
    legal: bool = True
    flags: tuple[str, ...] = ()
    """For `check`."""

    def __len__(self) -> int:
        return sum(map(len, self.edges.values()))

    @property
    def samples(self) -> int:
        return max(int(edges[-1]) for edges in self.edges.values() if len(edges)) + QUIET

    def levels(self, start: int, stop: int) -> NDArray[np.uint8]:
        """These samples, with a bit for each channel."""
        toggles = np.zeros(stop - start, np.uint8)
        for bit, edges in enumerate(self.edges.values()):
            first, last = map(int, edges.searchsorted([start, stop]))
            toggles[edges[first:last] - start] ^= 1 << bit
            toggles[0] ^= first % 2 << bit
        return np.bitwise_xor.accumulate(toggles)


def stp16cpc26_frames(frames: int, faulty: bool = False) -> Traffic:
    """Random 16-bit words at 1 MHz, each with a pulse on LE.

    If `faulty`, SDI and LE change as the clock rises, and the words go to a chain of two.
    """
    half = US // 2
    bits = _random().integers(2, size=(frames, 16))
    starts = QUIET + 40 * half * np.arange(frames)
    clock, data = _shifted(bits, starts, half)
    data += faulty * half
    latch = _pulses(starts + (31 if faulty else 34) * half, 2 * half)
    edges = {"clk": clock, "sdi": data, "le": latch, "oe_n": latch[:0]}
    return Traffic(
        "stp16cpc26",
        edges,
        "spi:clk=clk:mosi=sdi:wordsize=16",
        not faulty,
        ("--set=chain=2",) * faulty,
    )


def sm8133b_frames(frames: int, half: int = 5 * US // 4) -> Traffic:
    """The A group is lit, and dimmed to random levels at 400 kHz."""
    words = np.append([0x21, 0x58], 0x20 + _random().integers(1, 16, frames - 2))
    starts = QUIET + 20 * half * np.arange(frames)
    starts[2:] += QUIET
    clock, data = _shifted(words[:, None] >> np.arange(7, -1, -1) & 1, starts, half)
    edges = {"sck": clock, "sda": data, "en": _pulses(starts, 17 * half), "resetb": np.array([US])}
    decoder = "spi:clk=sck:mosi=sda:cs=en:cs_polarity=active-high"
    return Traffic("sm8133b", edges, decoder, legal=half >= US)


def ktd3156_fade(periods: int) -> Traffic:
    """20 kHz, fading from 5 % to 95 % and back once a second."""
    period, phase = 50 * US, np.abs(np.arange(periods) % 20_000 / 10_000 - 1)
    highs = (period * (0.95 - 0.9 * phase)).astype(np.int64)
    edges = _pulses(QUIET + period * np.arange(periods), highs)
    return Traffic("ktd3156", {"pwm": edges}, "pwm:data=pwm")


def ktd3156_too_fast(periods: int) -> Traffic:
    """About 60 kHz at a random duty under 4 %, in direct PWM: two violations in each period."""
    starts = QUIET + _random().integers(16 * US, 17 * US, periods).cumsum()
    edges = _pulses(starts, _random().integers(US // 3, 2 * US // 3, periods)[::-1])
    return Traffic("ktd3156", {"pwm": edges}, "pwm:data=pwm", False, ("--set=mode=2",))


def pulse_counts(chip: str, pin: str, address: int, commands: int, low: int = US) -> Traffic:
    """Random currents for one register, each burst as soon after the last as every part allows."""
    data = _random().integers(1, 17, commands)
    counts = np.column_stack([np.full(commands, address), data]).ravel()
    pauses = np.arange(len(counts)).repeat(counts)
    falls = 2 * QUIET + (low + US) * np.arange(len(pauses)) + 525 * US * pauses
    edges = np.append(QUIET, _pulses(falls, low))
    return Traffic(chip, {pin: edges}, f"pwm:data={pin}", legal=low >= US)


def noise_for(traffic: Traffic) -> Traffic:
    """As many edges on the same channels, each 1 to 60 samples after the last on its own."""
    gaps = _random().integers(1, 61, (len(traffic.edges), len(traffic) // len(traffic.edges)))
    edges = dict(zip(traffic.edges, QUIET + gaps.cumsum(axis=1), strict=True))
    return replace(traffic, edges=edges, legal=False)


def _random() -> np.random.Generator:
    return np.random.default_rng(1)


def _pulses(starts: Ints, lengths: Ints | int) -> Ints:
    return np.column_stack([starts, starts + lengths]).ravel()


def _shifted(bits: Ints, starts: Ints, half: int) -> tuple[Ints, Ints]:
    """A clock's edges and its data's, for a row of bits from each start on."""
    cells = (starts[:, None] + 2 * half * np.arange(bits.shape[1])).ravel()
    return _pulses(cells + half, half), cells[np.diff(bits.ravel(), prepend=0) != 0]
