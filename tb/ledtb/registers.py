"""The base of a chip's register model.

The chips are write-only, so a read goes by the back door, to the core's register outputs. This
module also fills in what pyuvm leaves out: that back door, and `mirror` and `update` of a block.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from pyuvm import (
    uvm_check_e,
    uvm_door_e,
    uvm_endianness_e,
    uvm_predict_e,
    uvm_reg,
    uvm_reg_addr_t,
    uvm_reg_block,
    uvm_reg_data_t,
    uvm_reg_field,
    uvm_reg_item,
    uvm_status_e,
)

from ledmodels import UNKNOWN, InputError, Wave
from ledmodels.errors import unknown
from ledtb.needs import require_to_run

__all__ = ["Bits", "Field", "Output", "Register", "RegisterBlock"]

_LOG = logging.getLogger("RegModel")
_OK, _NOT_OK = uvm_status_e.UVM_IS_OK, uvm_status_e.UVM_NOT_OK


class Bits(NamedTuple):
    """A field, as the datasheet gives it."""

    name: str
    values: range
    reset: int
    lsb: int = 0

    @property
    def width(self) -> int:
        """Enough for the highest value."""
        return self.values[-1].bit_length()


class Output(NamedTuple):
    """Where the core shows a register."""

    port: str
    to_data: Callable[[int], int] = int
    """From the port's value to the datasheet's data."""


class Field(uvm_reg_field):
    """A field that knows which of its values the datasheet defines."""

    values: range
    """Those that the datasheet defines."""

    def set(self, value: Any, fname: str = "", lineno: int = 0) -> None:
        """Set the desired value. pyuvm would cut one that is too wide, and write what is left."""
        _require(self.get_full_name(), value, self.values)
        super().set(value, fname, lineno)


class Register(uvm_reg):
    """One address. Each field is an attribute: `registers.led_on.ldo`."""

    output: Output | None = None
    """Where a read looks. An address that only writes other registers has none."""
    targets: Sequence[Register] = ()
    """The registers that a write to this address goes to."""
    block: RegisterBlock
    """The one that it belongs to."""

    def __init__(self, name: str = "", n_bits: int = 8) -> None:
        super().__init__(name, n_bits)
        self.fields: list[Field] = []
        """In the datasheet's order."""

    def __getattr__(self, name: str) -> Field:
        fields = {field.get_name(): field for field in vars(self).get("fields", ())}
        if name not in fields:
            raise AttributeError(str(unknown("field", name, fields)))
        field: Field = fields[name]
        return field

    def set(self, value: Any, fname: str = "", lineno: int = 0) -> None:
        """Set the desired value, which `update` then writes."""
        _require(self.get_full_name(), value, self.block.values_of(self))
        super().set(value, fname, lineno)

    async def mirror(
        self,
        check: uvm_check_e = uvm_check_e.UVM_NO_CHECK,
        path: uvm_door_e = uvm_door_e.UVM_DEFAULT_DOOR,
        *args: Any,
        **kwargs: Any,
    ) -> uvm_status_e:
        """Read the core into the mirror. With `UVM_CHECK`, a difference fails the test.

        A group mirrors the registers that it writes.
        """
        if self.output is None:
            return _worst(
                [await each.mirror(check, path, *args, **kwargs) for each in self.targets]
            )
        self.block.catch_up()
        if path == uvm_door_e.UVM_DEFAULT_DOOR:
            path = uvm_door_e.UVM_BACKDOOR
        return await super().mirror(check, path, *args, **kwargs)

    async def do_read(self, rw: uvm_reg_item) -> None:
        """@private"""
        if rw.get_door() != uvm_door_e.UVM_BACKDOOR:
            _refuse(rw, f"{self.get_full_name()} is write-only: use peek or mirror")
        elif self.output is None:
            names = ", ".join(target.get_name() for target in self.targets)
            _refuse(rw, f"{self.get_full_name()} holds nothing: read {names}")
        elif (shown := self.block.shown[self.output.port]) == UNKNOWN:
            _refuse(rw, f"{self.get_full_name()} is X or Z")
        else:
            self.block.catch_up()
            rw.set_value(uvm_reg_data_t(self.output.to_data(shown)))

    async def do_write(self, rw: uvm_reg_item) -> None:
        """@private"""
        if rw.get_door() == uvm_door_e.UVM_BACKDOOR:
            _refuse(rw, f"{self.get_full_name()} cannot be poked: the judges follow the pins")
        elif self.block.default_map.get_sequencer() is None:
            _refuse(rw, f"{self.get_full_name()} cannot be written: the agent is passive")
        else:
            await super().do_write(rw)


class RegisterBlock(uvm_reg_block):
    """A chip's registers, each an attribute. Values are the datasheet's data: 1 is one edge."""

    def __init__(self, name: str = "registers") -> None:
        require_to_run()
        super().__init__(name)
        self.shown: Mapping[str, int] = {}
        """The core's outputs, which the environment keeps up to date."""
        self.catch_up: Callable[[], None] = lambda: None
        """Brings the prediction up to this instant."""
        self.by_address: dict[int, Register] = {}
        """Every register and group."""
        endianness = uvm_endianness_e.UVM_LITTLE_ENDIAN
        self.default_map = self.create_map("map", uvm_reg_addr_t(0), 1, endianness)
        """Its offsets are the datasheet's addresses, instructions or modes."""
        self.build()
        self.lock_model()
        self.reset()

    # What a chip defines.

    def build(self) -> None:
        """Make each register with `register` or `group`."""
        raise NotImplementedError

    def resets(self, host: Any) -> Iterator[Callable[[], Wave]]:
        """Each way in which the pins reset the registers, as a call to the chip's host encoder."""
        raise NotImplementedError

    def encode(self, host: Any, address: int, data: int) -> Wave:
        """One write, as pin traffic."""
        wave: Wave = host.write(address, data)
        return wave

    def values_of(self, register: Register) -> range:
        """The data that the chip takes at this address, in the state that the mirror is in."""
        fields = register.fields
        if len(fields) > 1:
            return range(1 << sum(field.get_n_bits() for field in fields))
        return fields[0].values

    # What a chip may call.

    def register(self, name: str, address: int, output: Output, *fields: Bits) -> Register:
        """A register that the core shows on `output`."""
        register = self._add(name, address, fields)
        register.output, register.targets = output, [register]
        return register

    def group(self, name: str, address: int, *targets: Register) -> Register:
        """An address that writes several registers of one kind at once."""
        (field,) = targets[0].fields
        register = self._add(name, address, [Bits("data", field.values, field.get_reset())])
        register.targets = targets
        return register

    # What a test may call.

    @property
    def stored(self) -> list[Register]:
        """The registers that hold a value, without the groups."""
        return [register for register in self.by_address.values() if register.output]

    def __getattr__(self, name: str) -> Register:
        names = [register.get_name() for register in vars(self).get("by_address", {}).values()]
        raise AttributeError(str(unknown("register", name, names)))

    def needs_update(self) -> bool:
        """Whether a desired value differs from the mirror."""
        return any(register.needs_update() for register in self.get_registers())

    async def update(self, *args: Any, **kwargs: Any) -> uvm_status_e:
        """Write each register whose desired value differs from the mirror."""
        return _worst([await each.update(*args, **kwargs) for each in self.get_registers()])

    async def mirror(self, *args: Any, **kwargs: Any) -> uvm_status_e:
        """`Register.mirror` on each register that holds a value."""
        return _worst([await register.mirror(*args, **kwargs) for register in self.stored])

    async def write_reg_by_name(self, name: str, *args: Any, **kwargs: Any) -> Any:
        """`write` on the register with this name."""
        return await getattr(self, name).write(*args, **kwargs)

    async def read_reg_by_name(self, name: str, *args: Any, **kwargs: Any) -> Any:
        """`read` on the register with this name."""
        return await getattr(self, name).read(*args, **kwargs)

    # What the predictor calls.

    def predict_write(self, address: int, data: int) -> bool:
        """The pins carried this write. Returns whether the chip takes it."""
        register = self.by_address.get(address)
        if register is None or data not in self.values_of(register):
            return False
        for target in {register, *register.targets}:
            target.predict(uvm_reg_data_t(data), kind=uvm_predict_e.UVM_PREDICT_WRITE)
        return True

    def predict_reset(self) -> None:
        """The pins reset the chip. `reset` would also unlock a write that is under way."""
        for field in self.get_fields():
            field.reset()

    def _add(self, name: str, address: int, fields: Sequence[Bits]) -> Register:
        register: Register = Register.create(name)
        register.block = self
        register.configure(self)
        # pyuvm takes a write-only field at a write-only address for one with no access at all.
        self.default_map.add_reg(register, uvm_reg_addr_t(address), "RW")
        self.by_address[address] = register
        for bits in fields:
            field = Field.create(bits.name)
            field.values = bits.values
            register.fields.append(field)
            field.configure(register, bits.width, bits.lsb, "WO", False, bits.reset, True, False, 0)
        return register


def _require(name: str, value: int, values: range) -> None:
    if value not in values:
        raise InputError(f"{name} takes {values[0]} to {values[-1]}, not {value!r}")


def _refuse(rw: uvm_reg_item, why: str) -> None:
    _LOG.error(why)
    rw.set_status(_NOT_OK)


def _worst(statuses: Sequence[uvm_status_e]) -> uvm_status_e:
    return _NOT_OK if _NOT_OK in statuses else _OK
