"""A table's columns as channels: of levels, of volts, or the bits of a bus."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ledmodels.captures.arrays import Floats, Ints
from ledmodels.captures.cells import bit_of, is_volts, level_of, marked_bus, volt_unit, volts_of
from ledmodels.captures.channels import Channel, printable, with_aliases
from ledmodels.captures.figures import floats
from ledmodels.captures.headings import split_bus, split_unit
from ledmodels.captures.layout import Layout
from ledmodels.captures.spans import Spans, changes, distinct
from ledmodels.errors import InputError

WAVEFORMS_PINS = 32
# No logic runs on more, so a larger figure with no unit is a count, or millivolts.
MOST_VOLTS = 30
_RADIXES = {"binary": 2, "octal": 8, "hex": 16, "unsigned": 10, "signed": 10}
_NOT_A_NAME = re.compile("(value|ampl|amplitude|y)?", re.I)


class BadCell(InputError):
    def __init__(self, row: int, text: str) -> None:
        super().__init__(text)
        self.row = row


@dataclass
class Column:
    name: str
    unit: str = ""
    radix: int | None = None
    has_volts: bool = False
    has_been_high: bool = False
    has_counts: bool = False
    """It holds a converter's raw numbers, whatever unit the file names."""
    assumption: str = ""

    def levels(self, cells: Sequence[str], shift: int | None) -> tuple[Ints, Ints]:
        """The rows in which the cell changes, and their levels."""
        rows = np.flatnonzero(changes(cells))
        if shift is None and isinstance(cells, Spans) and cells.are_characters:
            bits = cells.initials.take(rows) - np.uint8(ord("0"))
            if bits.max() <= 1:
                self.has_been_high |= bool(bits.any())
                return rows, bits.astype(np.int64)
        spellings, kinds = distinct(cells, rows)
        levels = []
        for kind, cell in enumerate(spellings):
            level = level_of(cell) if shift is None else bit_of(cell, shift, self.radix)
            if level is None:
                raise BadCell(int(rows[np.argmax(kinds == kind)]), self._complaint(cell, shift))
            levels.append(level)
            self.has_been_high |= cell == "1"
        return rows, np.array(levels, np.int64)[kinds]

    def turns_out_volts(self, cell: str) -> bool:
        """A long low of exactly 0 V may have passed for a level."""
        self.has_volts = bool(cell) and is_volts(cell) and not self.has_been_high
        return self.has_volts

    def volts(self, cells: Sequence[str], mark: str, scaled: bool) -> Floats:
        """`scaled` if the user has said what the figures stand for."""
        if self.has_counts and not scaled:
            raise InputError(
                f"{self.name} holds whole numbers, as a scope's raw counts are; export volts, or "
                "give the volts of one count, such as --scale 0.04"
            )
        unit = volt_unit(self.unit or "V")
        if unit is None:
            raise InputError(f"{self.name} is in {printable(self.unit)}; pick a channel in volts")
        volts = floats(cells, mark)
        if volts is None:
            spellings, kinds = distinct(cells, np.arange(len(cells)))
            found = [volts_of(cell, unit, mark) for cell in spellings]
            if None in found:
                row = int(np.argmax(kinds == found.index(None)))
                raise BadCell(row, f"{self.name} is {cells[row][:40]!r}, not a voltage")
            volts = np.array(found)[kinds]
        else:
            volts *= unit
        # Keysight's 9.9E+37 marks a sample that is off the scale.
        large = np.flatnonzero((abs(volts) > MOST_VOLTS) & (abs(volts) < 1e30))
        if len(large) and not (self.unit or scaled):
            raise BadCell(
                row := int(large[0]),
                f"{self.name} is {cells[row][:40]!r}, not a logic level, and too much for volts; "
                "if it is millivolts, give --scale 0.001",
            )
        return volts

    def _complaint(self, cell: str, shift: int | None) -> str:
        found = f"{self.name} is {repr(cell[:40]) if cell else 'empty'}"
        if shift is None:
            return f"{found}, not a logic level (0, 1, X or Z)"
        if self.radix is None:
            return f"{found}, and the file names no radix; export the bus in binary or hexadecimal"
        return f"{found}, not a number in base {self.radix}"


def find_columns(layout: Layout) -> tuple[dict[int, Column], list[Channel]]:
    columns, channels = {}, []
    for n, heading in enumerate(layout.header):
        wanted = n not in layout.time_columns and not _is_bookkeeping(layout, heading)
        if wanted and (heading or any(layout.column(n))):
            columns[n], found = _column(layout, n)
            channels += found
    if len(columns) == 1 and re.search("WaveForms.*Raw Data", layout.remarks, re.I):
        # This export packs all the pins into one number.
        (n,) = columns
        columns[n] = Column(columns[n].name, radix=10)
        channels = [Channel(f"DIO {pin}", n, shift=pin) for pin in range(WAVEFORMS_PINS)]
    return columns, channels


def _is_bookkeeping(layout: Layout, heading: str) -> bool:
    if layout.is_vivados:
        return heading.lower() in ("sample in window", "trigger")
    return heading.lower() in ("trigger [s]", "index")


def _column(layout: Layout, n: int) -> tuple[Column, list[Channel]]:
    heading, cells = printable(layout.header[n]), [cell for cell in layout.column(n) if cell]
    stated = layout.units.get(n, "").removeprefix("Radix - ").strip("-")
    if bus := split_bus(heading):
        name, bits = bus
        radix = _RADIXES.get(stated.lower()) or _radix(layout, cells, len(bits))
        channel = Channel(name, n, bits) if len(bits) > 1 else Channel(f"{name}[{bits[0]}]", n)
        column = Column(name, radix=radix)
        if radix == 16 and not stated and all(map(str.isdecimal, cells)) and len(bits) > 3:
            column.assumption = f"the file names no radix: {name} is taken to be hexadecimal"
        return column, [channel]
    if pod := re.fullmatch(r"D(\d\d?) ?[-:] ?D(\d\d?)", heading):
        # A mixed-signal scope packs each pod's pins into one number.
        low, high = sorted(map(int, pod.groups()))
        pins = [Channel(f"D{pin}", n, shift=pin - low) for pin in range(low, high + 1)]
        return Column(heading, radix=10), pins
    if cells and all(marked := [marked_bus(cell) for cell in cells]):
        width = max(len(digits) * (4 if base == 16 else 1) for digits, base in filter(None, marked))
        name = re.sub(r" ?\[(hex|bin)\]$", "", heading, flags=re.I) or f"column {n + 1}"
        return Column(name), [Channel(name, n, range(width))]

    name, unit = split_unit(heading)
    if stated.lower() not in (*_RADIXES, "value"):
        unit = stated or unit
    # A unit that only the settings name may be the screen's, and not that of the rows.
    may_count = not unit and layout.preamble.states("verticalscale")
    unit = unit or layout.preamble.of_column(n, "verticalunits", "verticalunit")
    has_counts = may_count and _are_counts(cells) and volt_unit(unit or "V") == 1
    has_volts = has_counts or _has_volts(cells, unit)
    if not has_volts:
        name = heading
    if _NOT_A_NAME.fullmatch(name):
        name = printable(layout.preamble.of_column(n, "source", "channel")) or heading
    name = name or f"column {n + 1}"
    aliases = (alias for alias in _aliases(layout, n, name) if alias and alias != name)
    column = Column(
        name, unit, has_volts=has_volts, has_been_high="1" in cells, has_counts=has_counts
    )
    if volt_unit(split_unit(heading)[1]) and not has_volts and "1" in cells:
        column.assumption = f"{name} holds only 0 and 1, which are taken as levels, not as volts"
    return column, [with_aliases(Channel(name, n), aliases)]


def _aliases(layout: Layout, n: int, name: str) -> Iterator[str]:
    yield printable(layout.header[n])
    yield printable(layout.preamble.of_column(n, "label", "labels"))
    if match := re.fullmatch(r"[VX]\((.+)\)", name, re.I):
        yield match[1]
    if name.isdecimal() and layout.units:
        yield f"CH{name}"


def _are_counts(cells: Sequence[str]) -> bool:
    spellings = set(cells)
    return bool(spellings - {"0", "1"}) and all(re.fullmatch(r"[-+]?\d+", c) for c in spellings)


def _has_volts(cells: Sequence[str], unit: str) -> bool:
    """A scope's digital channels claim volts too, but hold a bare 0 or 1."""
    spellings = set(cells)
    if spellings and spellings <= {"0", "1"}:
        return False
    others = {cell for cell in spellings if level_of(cell) is None}
    if volt_unit(unit):
        return not spellings or any(map(is_volts, spellings))
    # A stray figure among zeros and ones is damage.
    stray = "1" in spellings and sum(cell in others for cell in cells) < cells.count("1")
    counter = "1" in spellings and all(cell.isdecimal() for cell in spellings)
    return any(map(is_volts, others)) and not stray and not counter


def _radix(layout: Layout, cells: Sequence[str], width: int) -> int | None:
    """From the way that the values are padded, where no row names it."""
    lengths = {len(cell) for cell in cells if cell.lower() not in ("x", "z")}
    if lengths == {width} and all(re.fullmatch("[01xz]+", cell, re.I) for cell in cells):
        return 2
    if any(re.fullmatch("[0-9a-f]*[a-f][0-9a-f]*", cell, re.I) for cell in cells):
        return 16
    if len(lengths) > 1 and not any(re.match("0.", cell) for cell in cells):
        return 10
    # Hexadecimal is what Vivado writes unless told otherwise.
    return 16 if layout.is_vivados and lengths == {-(-width // 4)} else None
