"""Finds the outputs that can glitch, in a flat Yosys netlist of simple gates.

A simulation with no gate delays shows no glitch, so this looks at structure instead.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

FLIP_FLOP, LATCH, INPUT = "flip-flop", "latch", "input"


class Netlist:
    def __init__(self, module: Mapping[str, Any]) -> None:
        """`module` is one of those that `write_json` gives."""
        self._ports = module["ports"]
        self._drivers = {
            bit: cell for cell in module["cells"].values() for bit in _bits(cell, "output")
        }

    @property
    def outputs(self) -> list[str]:
        return [name for name, port in self._ports.items() if port["direction"] == "output"]

    def hazard(self, port: str, unclocked: bool = False) -> str | None:
        """Why this output can glitch, or None if each bit is a flip-flop or its inversion.

        An `unclocked` one may also be gated by a latch and by inputs, each along a single path.
        Then no one change makes it glitch, but two that come together can, as in the chip.
        """
        for index, bit in enumerate(self._ports[port]["bits"]):
            paths = list(self._sources(bit))
            kinds = Counter(kind for kind, _ in set(paths))
            allowed = Counter({FLIP_FLOP: 1})
            if unclocked:
                allowed.update({LATCH: 1, INPUT: kinds[INPUT]})
            name = f"{port}[{index}]" if len(self._ports[port]["bits"]) > 1 else port
            if not kinds <= allowed:
                sources = ", ".join(f"{count} {kind}(s)" for kind, count in sorted(kinds.items()))
                return f"{name} can glitch: it is decoded from {sources}"
            if len(paths) > kinds.total():
                return f"{name} can glitch: one signal reaches it along two paths"
        return None

    def _sources(self, bit: int | str) -> Iterator[tuple[str, int]]:
        """Where each path through the gates before this bit begins. A constant is a string."""
        if isinstance(bit, str):
            return
        cell = self._drivers.get(bit)
        if cell is None:
            yield INPUT, bit
        elif "DFF" in cell["type"]:
            yield FLIP_FLOP, bit
        elif "DLATCH" in cell["type"]:
            yield LATCH, bit
        else:
            for before in _bits(cell, "input"):
                yield from self._sources(before)


def _bits(cell: Mapping[str, Any], direction: str) -> Iterable[int | str]:
    for pin, bits in cell["connections"].items():
        if cell["port_directions"][pin] == direction:
            yield from bits
