"""A host driver and a virtual chip on a real core's own ports. test_cocotbext.py runs it."""

import cocotb
from cocotb.triggers import Timer
from cocotbext_cases import CURRENTS

from cocotbext.led import HostDriver, VirtualChip


@cocotb.test()
async def the_core_and_the_virtual_chip_agree(dut):
    host = HostDriver(dut._name, dut)
    for port, level in host.chip.idle().items():
        dut[port].value = level
    for level in (0, 1):
        await Timer(1, "us")
        dut.rst_ni.value = level
    chip = VirtualChip(dut._name, dut)
    await Timer(1, "us")
    await host.set_current(CURRENTS[dut._name][0])
    await Timer(1, "us")
    outputs = {port: int(dut[port].value) for port in host.chip.output_ports()}
    assert any(chip.currents_ma)
    assert [ua / 1000 for ua in host.chip.currents(outputs)] == chip.currents_ma
