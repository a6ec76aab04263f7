"""Virtual LED driver chips and host drivers for your own cocotb bench. Needs no pyuvm."""

from cocotbext.led.driver import WaveDriver
from cocotbext.led.host import HostDriver
from cocotbext.led.monitor import ChangeMonitor
from cocotbext.led.virtual_chip import RuleBroken, VirtualChip

__all__ = ["ChangeMonitor", "HostDriver", "RuleBroken", "VirtualChip", "WaveDriver"]
