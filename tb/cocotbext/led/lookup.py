"""Finds the one bit of a design that a name or a handle stands for."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeGuard

import cocotb
from cocotb.handle import (
    ArrayObject,
    HierarchyArrayObject,
    HierarchyObject,
    LogicObject,
    SimHandleBase,
)

from cocotbext.led.pins import Signal, Wire
from cocotbext.led.vectors import Vector, bit_of
from ledmodels import InputError
from ledmodels.errors import listed
from ledmodels.pin_syntax import loose, split_bit, split_inversion

Route = list[SimHandleBase]
"""The handles that a path leads through: `u.gpio[3]` is the scope, `u`, `gpio`, then its bit."""
_SCOPES = (HierarchyObject, HierarchyArrayObject)


def by_name(entity: HierarchyObject, text: str) -> Wire:
    """`[!]path[bit]`, where the path starts at `entity`, or else at the top or anywhere below."""
    path, inverted = split_inversion(text.strip())
    if re.search(r"\[[^]]*:", path):
        raise InputError(f"{path} is a range; name one bit of it")
    route = _follow(entity, path) or _from_top(path) or _from_below(entity, path)
    if not route:
        raise InputError(f"no signal is named {path!r}; {entity._path} has: {_listing(entity)}")
    return _wire(entity, route, inverted)


def by_handle(entity: HierarchyObject, handle: SimHandleBase) -> Wire:
    # Only its path tells which bus a bit belongs to.
    route = _from_top(handle._path) if split_bit(handle._path) else []
    return _wire(entity, route or [handle])


def first_of(entity: HierarchyObject, names: Sequence[str]) -> Wire | None:
    """The first name that is one of the entity's own signals, as spelled or else loosely."""
    for name in names:
        if _is_signal(exact := entity._get(name)):
            return _wire(entity, [exact])
    signals = [(name, handle) for name, handle in entity._items() if _is_signal(handle)]
    for name in names:
        if (alike := _alike(name, signals)) is not None:
            return _wire(entity, [alike])
    return None


def name_in(entity: HierarchyObject, handle: SimHandleBase) -> str:
    return handle._path.removeprefix(f"{entity._path}.")


def _is_signal(handle: SimHandleBase | None) -> TypeGuard[Signal]:
    return isinstance(handle, (LogicObject, Vector)) and not handle.is_const


def _wire(entity: HierarchyObject, route: Route, inverted: bool = False) -> Wire:
    handle = route[-1]
    name = name_in(entity, handle)
    if getattr(handle, "is_const", False):
        raise InputError(f"{name} is a parameter, not a signal; to tie the pin, give 0 or 1")
    if isinstance(handle, ArrayObject) or (isinstance(handle, Vector) and len(handle) > 1):
        one = f"{name}[{handle.right}]"
        raise InputError(f"{_label(name, handle)} is a bus; name one bit of it, such as {one!r}")
    if not _is_signal(handle):
        kind = "a scope" if isinstance(handle, _SCOPES) else "not made of logic bits"
        raise InputError(f"{name} is {kind}; name a one-bit signal, or one bit of a bus")
    return Wire(handle, next(filter(_is_signal, route)), inverted)


def _follow(scope: SimHandleBase, path: str) -> Route:
    """Empty if the path leads nowhere."""
    selected = split_bit(path)
    if selected and (route := _follow(scope, selected[0])):
        return [*route, _element(route[-1], selected[1])]
    parent, _, name = path.rpartition(".")
    if not (route := _follow(scope, parent) if parent else []):
        # In a flattened netlist, the dots are part of the name.
        route, name = [scope], path
    child = _child(route[-1], name)
    return [] if child is None else [*route, child]


def _from_top(path: str) -> Route:
    top, _, rest = path.partition(".")
    return _follow(cocotb.top, rest) if rest and loose(top) == loose(cocotb.top._name) else []


def _from_below(entity: HierarchyObject, path: str) -> Route:
    routes = [route for scope in _scopes_below(entity) if (route := _follow(scope, path))]
    if routes:
        _only(path, [route[-1] for route in routes])
    return routes[0] if routes else []


def _scopes_below(scope: HierarchyObject | HierarchyArrayObject[Any]) -> Iterator[SimHandleBase]:
    for child in list(scope):
        if isinstance(child, _SCOPES):
            yield child
            yield from _scopes_below(child)


def _child(scope: SimHandleBase, name: str) -> SimHandleBase | None:
    if not isinstance(scope, HierarchyObject):
        return None
    # Asking first spares a walk through a large netlist, and finds what a simulator does not list.
    if (exact := scope._get(name)) is not None:
        return exact
    return _alike(name, scope._items())


def _alike(name: str, among: Iterable[tuple[str, SimHandleBase]]) -> SimHandleBase | None:
    found = [handle for other, handle in among if loose(other) == loose(name)]
    return _only(name, found) if found else None


def _element(handle: SimHandleBase, index: int) -> SimHandleBase:
    if isinstance(handle, LogicObject):
        # Icarus shows a `[0:0]` bus as a plain wire.
        if index == 0:
            return handle
        raise InputError(f"{handle._path} is a single bit; name it without [{index}]")
    if not isinstance(handle, (ArrayObject, HierarchyArrayObject, Vector)):
        raise InputError(f"{handle._path} is not a bus, so it has no [{index}]")
    if not isinstance(handle, HierarchyArrayObject) and index not in handle.range:
        raise InputError(f"{_label(handle._path, handle)} has no bit {index}")
    try:
        element = bit_of(handle, index) if isinstance(handle, Vector) else handle[index]
    except IndexError:
        raise InputError(
            f"{cocotb.SIM_NAME} shows no [{index}] of {handle._path}; "
            "if there is one, assign it to a wire and name that"
        ) from None
    return element


def _only(name: str, found: Iterable[SimHandleBase]) -> SimHandleBase:
    paths = {handle._path: handle for handle in found}
    if len(paths) > 1:
        choices = listed(sorted(paths))
        raise InputError(f"more than one signal is named {name!r}: pick one of {choices}")
    return paths.popitem()[1]


def _label(name: str, handle: SimHandleBase) -> str:
    if isinstance(handle, (ArrayObject, Vector)):
        return f"{name}[{handle.left}:{handle.right}]"
    return name


def _listing(entity: HierarchyObject) -> str:
    signals = (_label(name, handle) for name, handle in entity._items() if _is_signal(handle))
    return listed(sorted(signals))
