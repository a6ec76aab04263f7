"""Finds a chip's signals in a design."""

from collections.abc import Iterable, Mapping

from cocotb.handle import HierarchyObject
from cocotb_bus.bus import Bus

from ledmodels import Chip, InputError, find_chip
from ledmodels.errors import unknown

# Never taken for a chip's CLK pin, unless the user says so.
SYSTEM_CLOCKS = ("clk", "clk_i")


def as_chip(chip: Chip | str) -> Chip:
    return find_chip(chip)() if isinstance(chip, str) else chip


def as_output(port: str) -> str:
    """What a host calls the pin: `sdi_i` is its `sdi_o`, and `oe_ni` its `oe_no`."""
    return port.removesuffix("i") + "o"


def bind(entity: HierarchyObject, signals: Mapping[str, str] | Iterable[str]) -> Bus:
    """A bus of the same-named signals, or of `{port: signal name}`."""
    names = dict(signals) if isinstance(signals, Mapping) else {name: name for name in signals}
    # The case-insensitive search would bind a missing signal to None.
    return Bus(entity, None, names, case_insensitive=False)


def find_pins(
    chip: Chip,
    entity: HierarchyObject,
    prefix: str | None,
    pins: Mapping[str, str] | None,
    *,
    to_drive: bool,
) -> dict[str, str]:
    """Each pin's port and its signal: named in `pins`, or `[prefix_]pin[_o|_i]`.

    A controller may have both an `en_i` and an `en_o`: a driver tries inputs first, others outputs.
    """
    pins = pins or {}
    for pin in pins:
        if pin not in chip.pins:
            raise unknown(f"{chip.title} pin", pin, chip.pins)
    found = {}
    for pin, port in chip.pins.items():
        inputs, outputs = (port, f"{pin}_i"), (as_output(port), f"{pin}_o")
        first, last = (inputs, outputs) if to_drive else (outputs, inputs)
        stems = dict.fromkeys((*first, pin, port.removesuffix("i").rstrip("_"), *last))
        usual = [f"{prefix}_{stem}" if prefix else stem for stem in stems]
        names = [pins[pin]] if pin in pins else [n for n in usual if n not in SYSTEM_CLOCKS]
        name = next((name for name in names if hasattr(entity, name)), None)
        if name is None:
            raise InputError(
                f"{entity._path} has no signal for the {chip.title}'s {pin} pin (tried "
                f"{', '.join(names)}); name it with pins={{{pin!r}: ...}}"
            )
        found[port] = name
    return found
