"""The conventional bench, as a cocotb module: a Python clock, and a monitor awake on every edge.

It replays a recorded run. To be fair to it, its monitor reads one output only and feeds no model.
"""

import os
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject, LogicObject
from cocotb.triggers import RisingEdge

from cocotbext.led import WaveDriver
from cocotbext.led.binding import bind
from ledmodels import S, Wave
from ledtb.recording import read_trace


@cocotb.test()
async def per_cycle(dut: HierarchyObject) -> None:
    trace, end = read_trace(Path(os.environ["TRACE"]))
    watched = os.environ["WATCH"]
    inputs = tuple(change for change in trace if change.signal.endswith(("_i", "_ni")))
    clk = dut.clk_i
    assert isinstance(clk, LogicObject)
    seen: list[int] = []

    async def monitor() -> None:
        edge, output = RisingEdge(clk), getattr(dut, watched)
        while True:
            await edge
            value = int(output.value)
            if not seen or value != seen[-1]:
                seen.append(value)

    Clock(clk, S // int(os.environ["CLK_HZ"]) // 2 * 2, "ps", impl="py").start()
    cocotb.start_soon(monitor())
    await WaveDriver(bind(dut, {change.signal for change in inputs})).send(Wave(inputs, end))
    assert seen == [change.value for change in trace if change.signal == watched]
