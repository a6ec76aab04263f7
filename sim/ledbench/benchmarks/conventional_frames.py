"""The dense workload on a conventional bench: plain cocotb, and a scoreboard made for this chip.

Whenever a port changes it holds all five outputs to a reference, and the pins to Table 6. An X
fails it. To be fair to it, its clock is cocotb's C++ one, no task wakes on that clock, it reads
only the ports that changed, and it has no pyuvm, no second judge and no coverage.
"""

from collections.abc import Mapping
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.simtime import get_sim_time
from cocotb.triggers import Event, ReadOnly, Timer

from ledbench.benchmarks.dense_words import WORDS

IDLE = {"rst_ni": 1, "temp_c_i": 25, "sclk_i": 0, "sdi_i": 0, "le_i": 0, "oe_ni": 1}
OUTPUTS = ("shift_o", "sdo_o", "latch_o", "out_o", "thermal_o")
CLOCK_PERIOD_PS = 20_834


class Scoreboard:
    def __init__(self) -> None:
        self.checks = 0
        self._before: Mapping[str, int] = IDLE
        self._shift = self._latch = 0
        self._last: dict[str, int] = {}
        """When each kind of edge last came, in picoseconds."""

    def check(self, t: int, ports: Mapping[str, int]) -> None:
        self._check_timing(t, ports)
        if not ports["rst_ni"]:
            self._shift = self._latch = 0
        elif ports["sclk_i"] > self._before["sclk_i"]:
            self._shift = (self._shift << 1 | ports["sdi_i"]) & 0xFFFF
        if ports["le_i"]:
            self._latch = self._shift
        # The die stays cool.
        expected = [
            self._shift,
            self._shift >> 15,
            self._latch,
            self._latch * (1 - ports["oe_ni"]),
            0,
        ]
        seen = [ports[name] for name in OUTPUTS]
        assert seen == expected, f"{OUTPUTS} are {seen}, not {expected}"
        self._before = dict(ports)
        self.checks += 1

    def _check_timing(self, t: int, ports: Mapping[str, int]) -> None:
        before = self._before
        if ports["sdi_i"] != before["sdi_i"]:
            self._at_least(5_000, "rise", t)
            self._last["sdi"] = t
        if ports["le_i"] != before["le_i"]:
            self._at_least(5_000, "rise", t)
            if before["le_i"]:
                self._at_least(20_000, "le", t)
            self._last["le"] = t
        if ports["sclk_i"] > before["sclk_i"]:
            self._at_least(33_300, "rise", t)
            self._at_least(5_000, "sdi", t)
            self._at_least(5_000, "le", t)
            self._last["rise"] = t
        elif ports["sclk_i"] < before["sclk_i"]:
            self._at_least(20_000, "rise", t)
        if ports["oe_ni"] != before["oe_ni"]:
            if ports["oe_ni"]:
                self._at_least(150_000, "oe", t)
            self._last["oe"] = t

    def _at_least(self, limit: int, edge: str, t: int) -> None:
        if edge in self._last:
            assert t - self._last[edge] >= limit, f"under {limit} ps since the last {edge}"


class Monitor:
    def __init__(self, dut: Any, scoreboard: Scoreboard) -> None:
        self.ports: dict[str, int] = {}
        self._changed = Event()
        for name in (*IDLE, *OUTPUTS):
            cocotb.start_soon(self._watch(name, dut[name]))
        cocotb.start_soon(self._report(scoreboard))

    async def _watch(self, name: str, signal: Any) -> None:
        while True:
            self.ports[name] = int(signal.value)
            self._changed.set()
            await signal.value_change

    async def _report(self, scoreboard: Scoreboard) -> None:
        while True:
            await self._changed.wait()
            await ReadOnly()
            self._changed.clear()
            scoreboard.check(get_sim_time("step"), self.ports)


async def send(dut: Any, word: int) -> None:
    sclk, sdi, half_period = dut.sclk_i, dut.sdi_i, Timer(20, "ns")
    for bit in reversed(range(16)):
        sdi.value = word >> bit & 1
        await half_period
        sclk.value = 1
        await half_period
        sclk.value = 0
    await half_period
    for level in (1, 0):
        dut.le_i.value = level
        await half_period


@cocotb.test()
async def frames(dut: Any) -> None:
    Clock(dut.clk_i, CLOCK_PERIOD_PS, "ps", impl="gpi").start()
    for name, level in IDLE.items():
        dut[name].value = level
    for level in (0, 1):
        await Timer(50, "ns")
        dut.rst_ni.value = level
    scoreboard = Scoreboard()
    monitor = Monitor(dut, scoreboard)
    await Timer(50, "ns")
    dut.oe_ni.value = 0
    await Timer(150, "ns")
    for word in WORDS:
        await send(dut, word)
        assert monitor.ports["out_o"] == word
    assert scoreboard.checks > 32 * len(WORDS)
