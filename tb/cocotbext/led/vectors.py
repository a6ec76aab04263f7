"""Vectors and their bits, alike on cocotb 2.0 and later."""

from typing import TYPE_CHECKING

from cocotb import handle
from cocotb.handle import LogicArrayObject, SimHandleBase

if TYPE_CHECKING or hasattr(handle, "PackedObject"):
    # With no type argument, which `isinstance` would refuse.
    Vector = LogicArrayObject | handle.PackedObject  # type: ignore[type-arg]

    def bit_of(vector: Vector, index: int) -> SimHandleBase:
        return vector[index]

else:
    Vector = LogicArrayObject

    def bit_of(vector: Vector, index: int) -> SimHandleBase:
        """cocotb 2.0 refuses to index a vector, though its simulator interface can."""
        bit = vector._handle.get_handle_by_index(index)
        if bit is None:
            raise IndexError(index)
        return handle._make_sim_object(bit, f"{vector._path}[{index}]")
