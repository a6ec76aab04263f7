"""Finds a chip's signals in a design."""

from collections.abc import Iterable, Mapping
from numbers import Integral

from cocotb.handle import HierarchyObject, SimHandleBase
from cocotb.types import Logic, LogicArray
from cocotb_bus.bus import Bus

from cocotbext.led.lookup import by_handle, by_name, first_of, name_in
from cocotbext.led.pins import Tie, Wire
from ledmodels import Chip, InputError, find_chip
from ledmodels.errors import unknown
from ledmodels.pin_syntax import LEVELS, canonical

Source = SimHandleBase | str | int
"""What a user wires a pin to: `dut.busy`, `"!uo_out[0]"` or `0`."""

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


def connect(
    chip: Chip,
    entity: HierarchyObject,
    prefix: str | None,
    *given: Mapping[str, Source] | None,
    to_drive: bool,
) -> dict[str, Wire | Tie]:
    """Each pin's port and what it is wired to: as given, or else to `[prefix_]pin[_o|_i]`."""
    sources: dict[str, Source] = {}
    for name, source in (item for pins in given if pins for item in pins.items()):
        pin = canonical(name)
        if pin not in chip.pins:
            raise unknown(f"{chip.title} pin", name, chip.pins)
        if pin in sources:
            raise InputError(f"the {chip.title}'s {pin} pin is given twice")
        sources[pin] = source
    wiring: dict[str, Wire | Tie] = {}
    for pin, port in chip.pins.items():
        usual = _usual_names(pin, port, prefix, to_drive)
        try:
            found = _given(entity, sources[pin]) if pin in sources else first_of(entity, usual)
        except InputError as error:
            how = "" if pin in sources else f", with {pin}=..."
            raise InputError(f"the {chip.title}'s {pin} pin: {error}{how}") from None
        if found is None:
            raise InputError(
                f"{entity._path} has no signal for the {chip.title}'s {pin} pin (tried "
                f"{', '.join(usual)}); name one with {pin}=..., or tie it with {pin}=0 or 1"
            )
        wiring[port] = found
    if to_drive:
        _refuse_shared_wires(chip, wiring)
    return wiring


def find_pins(
    chip: Chip,
    entity: HierarchyObject,
    prefix: str | None,
    pins: Mapping[str, str] | None,
    *,
    to_drive: bool,
) -> dict[str, str]:
    """Each pin's port and its signal's name, for `bind`, which can neither tie nor invert."""
    names = {}
    for port, wire in connect(chip, entity, prefix, pins, to_drive=to_drive).items():
        if isinstance(wire, Tie) or wire.inverted:
            raise InputError(f"{port} = {wire} is more than a signal's name; use connect()")
        names[port] = name_in(entity, wire.bit)
    return names


def _usual_names(pin: str, port: str, prefix: str | None, to_drive: bool) -> list[str]:
    """A controller may have both `en_i` and `en_o`: a driver tries inputs first, others outputs."""
    inputs, outputs = (port, f"{pin}_i"), (as_output(port), f"{pin}_o")
    first, last = (inputs, outputs) if to_drive else (outputs, inputs)
    stems = dict.fromkeys((*first, pin, port.removesuffix("i").rstrip("_"), *last))
    usual = [f"{prefix}_{stem}" if prefix else stem for stem in stems]
    return [name for name in usual if name not in SYSTEM_CLOCKS]


def _given(entity: HierarchyObject, source: object) -> Wire | Tie:
    if isinstance(source, SimHandleBase):
        return by_handle(entity, source)
    if isinstance(source, str):
        return Tie(LEVELS[source]) if source in LEVELS else by_name(entity, source)
    if isinstance(source, Integral) and int(source) in LEVELS.values():
        return Tie(int(source))
    if isinstance(source, Logic | LogicArray):
        raise InputError(f"{source!r} is a value; give the signal itself, without .value")
    raise InputError(f"give a signal, its name, or 0 or 1 to tie it, not {source!r}")


def _refuse_shared_wires(chip: Chip, wiring: Mapping[str, Wire | Tie]) -> None:
    drivers: dict[str, str] = {}
    for pin, port in chip.pins.items():
        wire = wiring[port]
        if isinstance(wire, Wire) and drivers.setdefault(wire.bit._path, pin) != pin:
            raise InputError(
                f"the {chip.title}'s {drivers[wire.bit._path]} and {pin} pins would both drive "
                f"{wire.bit._path}; give each its own signal, or tie one to 0 or 1"
            )
