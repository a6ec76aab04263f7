"""Finds the circuits: each is a chip's `circuit` module, which names its `CIRCUIT`."""

from importlib import import_module
from pathlib import Path

from ledmodels.circuit.board import Circuit
from ledmodels.errors import unknown


def circuit_names() -> list[str]:
    return sorted(path.parent.name for path in Path(__file__).parents[1].glob("*/circuit.py"))


def find_circuit(name: str) -> type[Circuit]:
    if name.lower() not in circuit_names():
        raise unknown("chip", name, circuit_names())
    circuit: type[Circuit] = import_module(f"ledmodels.{name.lower()}.circuit").CIRCUIT
    return circuit
