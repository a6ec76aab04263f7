"""Python's end of `native/port_link.h`: our Verilator program's short way to the top's ports."""

import ctypes
import struct
from collections.abc import Callable, Iterable, Mapping, Sequence
from ctypes import c_bool, c_char_p, c_size_t, c_uint64
from functools import cache, partial
from typing import NamedTuple

import cocotb
from cocotb.triggers import ReadOnly

from cocotbext.led.simtime import now
from ledmodels import Change

_Listener = ctypes.PYFUNCTYPE(None, c_uint64, c_char_p)
# `Change(*fields)`, in half the time.
_new_change = partial(tuple.__new__, Change)


class Port(NamedTuple):
    number: int
    bits: int
    memory: memoryview
    """The simulator's own bytes, the lowest first."""


class Watch(NamedTuple):
    """One port of one monitor."""

    port: Port
    name: str
    """In its changes, and in `values`."""
    sign: int
    """The port's highest bit if it is signed, or else 0."""
    origin: int
    values: dict[str, int]
    """Where its last reported value is kept."""
    publish: Callable[[Change], None]
    fail: Callable[[BaseException], None]
    """Takes what `publish` raises, which cannot pass through C++."""


class PortLink:
    def __init__(self, program: ctypes.PyDLL) -> None:
        self._program = program
        program.port_link_listing.restype = c_char_p
        program.port_link_play.argtypes = c_uint64, c_size_t, c_char_p, c_char_p, c_char_p
        program.port_link_play.restype = c_bool
        program.port_link_stop.argtypes = (c_uint64,)
        self.ports: dict[str, Port] = {}
        """By the path of cocotb's handle."""
        for number, line in enumerate(program.port_link_listing().decode().splitlines(), 1):
            name, bits, address = line.split()
            memory = (ctypes.c_uint8 * -(-int(bits) // 8)).from_address(int(address))
            self.ports[f"{cocotb.top._path}.{name}"] = Port(number, int(bits), memoryview(memory))
        self._playing = False
        self._watches: list[Watch] = []
        self._concerned: dict[bytes, list[Watch]] = {}
        self._listener = _Listener(self._report)
        self._read_only = ReadOnly()

    def play(self, changes: Sequence[Change], numbers: Mapping[str, int]) -> bool:
        """Have these changes made at their times from now, until `stop`. Returns whether it could.

        It plays one wave at a time, of whole numbers that fit their ports.
        """
        if self._playing or not changes:
            return False
        count, (delays, signals, values) = len(changes), zip(*changes, strict=True)
        try:
            ports = bytes(map(numbers.__getitem__, signals))
            arrays = struct.pack(f"{count}Q", *delays), ports, struct.pack(f"{count}q", *values)
        except (KeyError, struct.error):
            return False
        self._playing = bool(self._program.port_link_play(now(), count, *arrays))
        return self._playing

    def stop(self) -> None:
        self._playing = False
        self._program.port_link_stop(now())

    def watch(self, watches: Iterable[Watch]) -> None:
        """Each publishes its port's value once this instant has settled, and then each change."""
        self._watches += watches
        self._concerned.clear()
        self._program.port_link_listen(self._listener)

    def unwatch(self, watches: Iterable[Watch]) -> None:
        gone = set(map(id, watches))
        self._watches = [watch for watch in self._watches if id(watch) not in gone]
        self._concerned.clear()

    def _report(self, t: int, changed: bytes) -> None:
        # As after `await ReadOnly()`, so that cocotb refuses a write.
        cocotb._gpi_triggers._current_gpi_trigger = self._read_only
        watches = self._concerned.get(changed)
        if watches is None:
            watches = [watch for watch in self._watches if watch.port.number in changed]
            self._concerned[changed] = watches
        for port, name, sign, origin, values, publish, fail in watches:
            value = int.from_bytes(port.memory, "little")
            if value & sign:
                value -= 2 * sign
            # A new watch has every port reported again.
            if value != values.get(name):
                values[name] = value
                try:
                    publish(_new_change((t - origin, name, value)))
                except BaseException as error:
                    fail(error)
        # Tasks that were woken run when cocotb is next called, which has to be in this instant.
        if cocotb._event_loop._inst._callbacks:
            self._read_only._register(lambda: None)


@cache
def find_port_link() -> PortLink | None:
    """None in any other simulator, and on any cocotb but 2.1, whose private names it uses."""
    if not cocotb.__version__.startswith("2.1."):
        return None
    program = ctypes.PyDLL(None)
    return PortLink(program) if hasattr(program, "port_link_listing") else None
