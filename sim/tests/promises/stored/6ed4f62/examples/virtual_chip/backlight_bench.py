"""A plain cocotb bench, with a virtual STH4156 on the controller's pin."""

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles

from cocotbext.led import VirtualChip


@cocotb.test(timeout_time=10, timeout_unit="ms")
async def each_code_gives_its_current(dut):
    Clock(dut.clk_i, 1, "us").start()
    dut.rst_ni.value = dut.start_i.value = 0
    await ClockCycles(dut.clk_i, 2)
    dut.rst_ni.value = 1

    # Finds en_set_o by itself, and from now on fails the test on any broken rule.
    chip = VirtualChip("sth4156", dut)

    for code, ma in ((5, 12.7), (15, 4.1)):
        dut.code_i.value, dut.start_i.value = code, 1
        await dut.busy_o.rising_edge
        dut.start_i.value = 0
        await dut.busy_o.falling_edge
        assert chip.currents_ma == [ma] * 6
