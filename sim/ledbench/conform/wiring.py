"""Matches a design's ports to our core's: by name, by `--port` and by `--tie`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ledbench.conform.elaborate import Port
from ledmodels import InputError
from ledmodels.errors import unknown
from ledtb.conformance.suite import Suite

_SELECT = re.compile(r"(?P<name>.+?)\s*\[\s*(?P<left>-?\d+)\s*(?::\s*(?P<right>-?\d+)\s*)?\]")
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16}


@dataclass(frozen=True)
class Bits:
    """Of one of the design's ports, counted from its rightmost bit."""

    port: Port
    low: int
    width: int
    text: str

    @property
    def indices(self) -> range:
        return range(self.low, self.low + self.width)


@dataclass(frozen=True)
class Link:
    core: str
    theirs: Bits
    inverted: bool = False


@dataclass
class Wiring:
    inputs: list[Link] = field(default_factory=list)
    outputs: list[Link] = field(default_factory=list)
    ties: dict[tuple[str, int], int] = field(default_factory=dict)
    """The level of each tied bit of a port."""
    not_judged: list[str] = field(default_factory=list)
    """The design's other outputs."""

    def has(self, core: str) -> bool:
        return any(link.core == core for link in (*self.inputs, *self.outputs))


def wire(
    suite: Suite, top: str, ports: Mapping[str, Port], links: Iterable[str], ties: Iterable[str]
) -> Wiring:
    widths, wiring = suite.inputs | dict(suite.outputs), Wiring()
    unbounded = [port for port in suite.chip_type().output_ports() if port not in widths]
    spoken_for = set()
    found: list[Link] = []
    for text in links:
        core, equals, theirs = (part.strip() for part in text.partition("="))
        if not equals:
            raise InputError(f"--port takes CORE=THEIRS, not {text!r}")
        if core not in (*widths, *unbounded):
            raise unknown(f"{suite.chip_type.title} port", core, widths)
        spoken_for.add(core)
        if theirs and core in widths:
            bits = _bits(theirs.removeprefix("!").removeprefix("~").strip(), top, ports)
            found.append(Link(core, bits, theirs[0] in "!~"))
    tied = [_tie(text, top, ports) for text in ties]
    theirs_taken = {bits.port.name for bits in (*(link.theirs for link in found), *dict(tied))}
    found += [
        Link(name, _bits(name, top, ports))
        for name in widths
        if name in ports and name not in spoken_for | theirs_taken
    ]
    for link in dict.fromkeys(found):
        is_input = link.core in suite.inputs
        _check(link, widths[link.core], is_input)
        if not is_input and wiring.has(link.core):
            raise InputError(f"--port gives {link.core} twice")
        (wiring.inputs if is_input else wiring.outputs).append(link)
    driven = _driven(wiring.inputs)
    wiring.ties = _levels(tied, driven)
    _require_pins(suite, wiring, top, ports)
    _require_inputs(suite, wiring, top, ports, driven | wiring.ties.keys())
    read = {link.theirs.port.name for link in wiring.outputs}
    outputs = [port.name for port in ports.values() if port.direction == "output"]
    wiring.not_judged = [name for name in outputs if name not in read]
    if not any(map(wiring.has, judged := (*suite.light, *suite.registers))):
        raise InputError(
            f"{top} has no output to judge. Its outputs are: {', '.join(outputs) or 'none'}. "
            f"Name one with --port CORE=THEIRS, where CORE is one of: {_sized(judged, widths)}"
        )
    return wiring


def _bits(text: str, top: str, ports: Mapping[str, Port]) -> Bits:
    select = None if text in ports else _SELECT.fullmatch(text)
    name = select["name"] if select else text
    if name not in ports:
        if re.search(r"[{}()+*&|^<>?,']", text) or text.isdigit():
            raise InputError(
                f"{text!r} is no port of {top}, nor bits of one: work it out in a module of "
                "your own around the design"
            )
        raise unknown(f"{top} port", name, ports)
    port = ports[name]
    if port.range is None:
        raise InputError(f"{name} is no vector of bits: make it one in a module around {top}")
    if not select:
        return Bits(port, 0, port.width, text)
    left, right = int(select["left"]), int(select["right"] or select["left"])
    step = 1 if port.range[0] >= port.range[1] else -1
    high, low = ((index - port.range[1]) * step for index in (left, right))
    if not 0 <= low <= high < port.width:
        raise InputError(f"{text} is not within {name}[{port.range[0]}:{port.range[1]}]")
    return Bits(port, low, high - low + 1, text)


def _check(link: Link, width: int, is_input: bool) -> None:
    theirs, way = link.theirs, "input" if is_input else "output"
    unlink = f"--port {link.core}= leaves it out"
    if theirs.port.direction not in (way, "inout"):
        raise InputError(
            f"{link.core} is an {way}, but {theirs.text} is an {theirs.port.direction}; {unlink}"
        )
    if theirs.width != width:
        raise InputError(
            f"{link.core} has {_count(width)}, but the design's {theirs.text} has "
            f"{_count(theirs.width)}: select bits, as in {theirs.port.name}[...], or convert it "
            f"in a module of your own; {unlink}"
        )


def _tie(text: str, top: str, ports: Mapping[str, Port]) -> tuple[Bits, int]:
    theirs, _, value = (part.strip() for part in text.partition("="))
    sized = re.fullmatch(r"\d*'([bodh])(\w+)", value.lower())
    try:
        number = int(sized[2], _BASES[sized[1]]) if sized else int(value, 0)
    except ValueError:
        raise InputError(f"--tie takes THEIRS=NUMBER, not {text!r}") from None
    bits = _bits(theirs, top, ports)
    if bits.port.direction == "output":
        raise InputError(f"--tie {text}: {bits.port.name} is an output")
    if not -(1 << bits.width - 1) <= number < 1 << bits.width:
        raise InputError(f"--tie {text}: that does not fit {_count(bits.width)}")
    return bits, number


def _driven(inputs: Iterable[Link]) -> set[tuple[str, int]]:
    drivers: dict[tuple[str, int], str] = {}
    for link in inputs:
        for index in link.theirs.indices:
            if other := drivers.get((link.theirs.port.name, index)):
                raise InputError(f"both {other} and {link.core} would drive {link.theirs.text}")
            drivers[link.theirs.port.name, index] = link.core
    return set(drivers)


def _levels(
    tied: Iterable[tuple[Bits, int]], driven: set[tuple[str, int]]
) -> dict[tuple[str, int], int]:
    """A tie covers the bits that nothing else drives, and a narrower tie goes before a wider."""
    levels: dict[tuple[str, int], int] = {}
    for bits, number in sorted(tied, key=lambda tie: tie[0].width):
        name = bits.port.name
        free = [i for i in bits.indices if (name, i) not in driven and (name, i) not in levels]
        if not free:
            raise InputError(f"--tie {bits.text}: a --port or another --tie drives all of it")
        levels |= {(name, index): number >> index - bits.low & 1 for index in free}
    return levels


def _require_pins(suite: Suite, wiring: Wiring, top: str, ports: Mapping[str, Port]) -> None:
    if missing := [pin for pin in suite.chip_type.pins.values() if not wiring.has(pin)]:
        inputs = [port.name for port in ports.values() if port.direction != "output"]
        raise InputError(
            f"{top} has no port for the {suite.chip_type.title}'s {', '.join(missing)}. Its inputs "
            f"are: {', '.join(inputs) or 'none'}. Say which with --port {missing[0]}=THEIRS"
        )


def _require_inputs(
    suite: Suite, wiring: Wiring, top: str, ports: Mapping[str, Port], set_: set[tuple[str, int]]
) -> None:
    loose = []
    for port in (port for port in ports.values() if port.direction == "input"):
        (left, right), width = port.range or (0, 0), _bits(port.name, top, ports).width
        free = [index for index in range(width) if (port.name, index) not in set_]
        some = ",".join(str(right + (index if left >= right else -index)) for index in free[::-1])
        loose += [port.name if len(free) == width else f"{port.name}[{some}]"] if free else []
    if loose:
        spare = [name for name in suite.inputs if not wiring.has(name)]
        raise InputError(
            f"nothing drives {top}'s input{'s' * (len(loose) > 1)} {', '.join(loose)}. Use "
            f"--tie THEIRS=VALUE, or --port CORE=[!]THEIRS, where CORE is one of: "
            f"{_sized(spare or suite.inputs, suite.inputs)}"
        )


def _sized(names: Iterable[str], widths: Mapping[str, int]) -> str:
    return ", ".join(name + f" ({widths[name]} bits)" * (widths[name] > 1) for name in names)


def _count(bits: int) -> str:
    return f"{bits} bit{'s' * (bits != 1)}"
