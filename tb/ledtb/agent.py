"""The agent: a sequencer, and pyuvm shells around the cocotb-bus driver and monitors."""

from collections.abc import Iterable, Mapping

from pyuvm import (
    uvm_agent,
    uvm_analysis_port,
    uvm_component,
    uvm_driver,
    uvm_monitor,
    uvm_sequence_item,
    uvm_sequencer,
)

from cocotbext.led import ChangeMonitor, WaveDriver
from cocotbext.led.binding import bind
from ledmodels import Wave
from ledtb.blocks.host.bench import READY
from ledtb.context import Context


class WaveItem(uvm_sequence_item):
    def __init__(self, wave: Wave) -> None:
        super().__init__("wave")
        self.wave = wave


class LedDriver(uvm_driver):
    def build_phase(self) -> None:
        context = Context.of(self)
        self.pins = WaveDriver(bind(context.dut, list(context.driven())))

    async def run_phase(self) -> None:
        while True:
            item = await self.seq_item_port.get_next_item()
            await self.pins.send(item.wave)
            self.seq_item_port.item_done()


class LedMonitor(uvm_monitor):
    def __init__(
        self, name: str, parent: uvm_component, ports: Mapping[str, str] | Iterable[str]
    ) -> None:
        super().__init__(name, parent)
        self._ports = ports
        self.changes = uvm_analysis_port("changes", self)

    def start_of_simulation_phase(self) -> None:
        context = Context.of(self)
        bus = bind(context.dut, self._ports)
        self.values = ChangeMonitor(bus, self.changes.write, context.origin).values


class LedAgent(uvm_agent):
    def build_phase(self) -> None:
        context = Context.of(self)
        self.sequencer = uvm_sequencer("sequencer", self)
        self.driver = LedDriver("driver", self)
        self.inputs = LedMonitor("inputs", self, context.core_inputs())
        self.outputs = LedMonitor("outputs", self, context.outputs or context.chip.output_ports())
        command_port = [READY, *context.host.idle()] if context.host else []
        self.commands = LedMonitor("commands", self, command_port)

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
