"""Finds a chip's signals in a design."""

from collections.abc import Iterable, Mapping

from cocotb.handle import HierarchyObject
from cocotb_bus.bus import Bus

from ledmodels import Chip, InputError, find_chip
from ledmodels.errors import unknown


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
    chip: Chip, entity: HierarchyObject, prefix: str | None, pins: Mapping[str, str] | None
) -> dict[str, str]:
    """Each pin's port and its signal: named in `pins`, or `[prefix_]pin[_o|_i]`."""
    pins = pins or {}
    for pin in pins:
        if pin not in chip.pins:
            raise unknown(f"{chip.title} pin", pin, chip.pins)
    found = {}
    for pin, port in chip.pins.items():
        # The core's own port goes first: the STP16CPC26's CLK is sclk_i, and clk_i is not.
        stems = dict.fromkeys((port, as_output(port), pin, f"{pin}_o", f"{pin}_i"))
        names = [pins[pin]] if pin in pins else [f"{prefix}_{s}" if prefix else s for s in stems]
        name = next((name for name in names if hasattr(entity, name)), None)
        if name is None:
            raise InputError(
                f"{entity._path} has no signal for the {chip.title}'s {pin} pin (tried "
                f"{', '.join(names)}); name it with pins={{{pin!r}: ...}}"
            )
        found[port] = name
    return found
