"""A capture's channels, and finding the one that a user means."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ledmodels.errors import InputError, listed
from ledmodels.pin_syntax import loose, split_bit

MOST_LISTED = 40


class Channel(NamedTuple):
    """One signal that a capture holds, or one bit of a bus."""

    name: str
    source: int | str
    """Where the reader finds it. Two names with one source are the same wire."""
    bits: range | None = None
    """For a bus, its bit numbers from the least significant up."""
    shift: int | None = None
    """For one bit of a bus, its distance from the least significant."""

    @property
    def aliases(self) -> tuple[str, ...]:
        """Other names that it answers to, such as a scope's label for `CH1`."""
        return ()

    @property
    def label(self) -> str:
        return f"{self.name}[{self.bits[-1]}:{self.bits[0]}]" if self.bits else self.name


class AliasedChannel(Channel):
    """Keeps its aliases outside the tuple, which programs unpack into four fields."""

    aliases: tuple[str, ...] = ()


def with_aliases(channel: Channel, aliases: Iterable[str]) -> Channel:
    aliased = AliasedChannel(*channel)
    aliased.aliases = tuple(aliases)
    return aliased if aliased.aliases else channel


def printable(text: str) -> str:
    """Text from a file, made safe for one line of a terminal."""
    return "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in text)


def listing(channels: Sequence[Channel], among: Sequence[Channel] | None = None) -> str:
    """Names for a message. A doubled name comes with the `@position` that picks it."""
    count = Counter(channel.name for channel in channels)
    wanted = set(channels if among is None else among)
    names = [
        channel.label + (f" (@{position})" if count[channel.name] > 1 else "")
        for position, channel in enumerate(channels, 1)
        if channel in wanted
    ]
    return listed(names, MOST_LISTED)


def find(channels: Sequence[Channel], name: str) -> Channel:
    """One wire, by its name, the end of its path, `bus[bit]` or `@position`."""
    channel = named(channels, name) or _by_position(channels, name) or _bus_bit(channels, name)
    if channel is None:
        raise InputError(f"no channel is named {name!r}; the channels are: {listing(channels)}")
    if channel.bits:
        one = f"{channel.name}[{channel.bits[0]}]"
        raise InputError(f"{channel.label} is a bus; name one bit of it, such as {one}")
    return channel


def named(channels: Sequence[Channel], name: str) -> Channel | None:
    """The closest match wins: whole before partial, and exact before loosely spelled."""
    spellings: tuple[Callable[[str], str], ...] = (str, loose)
    for parts in (_whole, _aliases, _tails):
        for spell in spellings:
            wanted = spell(name)
            found = [channel for channel in channels if wanted in map(spell, parts(channel))]
            if len({(channel.source, channel.shift) for channel in found}) > 1:
                raise InputError(
                    f"more than one channel is named {name!r}: pick {listing(channels, found)} "
                    f"with --pin; the channels are: {listing(channels)}"
                )
            if found:
                return found[0]
    return None


def _whole(channel: Channel) -> Sequence[str]:
    return [channel.name]


def _aliases(channel: Channel) -> Sequence[str]:
    return channel.aliases


def _tails(channel: Channel) -> Sequence[str]:
    """`tb.dut.clk` answers to `dut.clk` and `clk`, and `CH2 CLK` to `CLK`."""
    return [channel.name[gap.end() :] for gap in re.finditer(r"(?<=.)[./| ]", channel.name)]


def _by_position(channels: Sequence[Channel], name: str) -> Channel | None:
    match = re.fullmatch(r"@([0-9]{1,9})", name)
    return channels[int(match[1]) - 1] if match and 1 <= int(match[1]) <= len(channels) else None


def _bus_bit(channels: Sequence[Channel], name: str) -> Channel | None:
    if not (selected := split_bit(name)):
        return None
    bus, bit = named(channels, selected[0]), selected[1]
    if not (bus and bus.bits and bit in bus.bits):
        return None
    return Channel(f"{bus.name}[{bit}]", bus.source, shift=bus.bits.index(bit))
