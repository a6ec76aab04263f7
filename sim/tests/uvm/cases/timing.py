"""When a wave is played and a change is published. Under Verilator both go by the port link."""

import cocotb
import pytest
from cocotb.triggers import Event, ReadOnly, Timer, current_gpi_trigger
from pyuvm import uvm_subscriber

from cocotbext.led.simtime import now
from ledmodels import NS, US, Change, Wave
from ledtb.env import keys
from ledtb.sequence import LedSequence
from ledtb.uvm_test import LedTest

PULSES = (Wave.hold(US, en_set_i=1) + Wave.hold(US, en_set_i=0)) * 3


class Listener(uvm_subscriber):
    def build_phase(self):
        self.heard, self.woken_at, self.wake, self.error = [], [], Event(), None

    def connect_phase(self):
        self.get_parent().agent.inputs.changes.connect(self.analysis_export)
        self.get_parent().agent.outputs.changes.connect(self.analysis_export)

    def write(self, change):
        assert change.t == now() - keys.ORIGIN.get(self)
        assert isinstance(current_gpi_trigger(), ReadOnly)
        if self.error:
            raise self.error
        self.heard.append(change)
        self.wake.set()

    async def run_phase(self):
        while True:
            await self.wake.wait()
            self.wake.clear()
            self.woken_at.append(now() - keys.ORIGIN.get(self))


class Case(LedSequence):
    helper = True

    async def body(self):
        self.listener, self.pins = self.env.get_child("listener"), self.env.agent.driver.pins
        await self.send(PULSES)
        self.start_time = self.now
        await self.case()

    def since_start(self, port):
        changes = (change for change in self.listener.heard if change.signal == port)
        return [(t - self.start_time, value) for t, _, value in changes if t >= self.start_time]


def heard(case):
    """Makes a test of a function of the sequence."""

    def build_phase(self):
        keys.COMPONENTS.set({"listener": Listener})
        LedTest.build_phase(self)

    sequence = type(Case)(f"{case.__name__}_sequence", (Case,), {"case": case})
    members = {"sequence": sequence, "build_phase": build_phase, "__module__": __name__}
    return type(LedTest)(case.__name__, (LedTest,), members)


@heard
async def a_woken_task_runs_in_the_same_instant(self):
    assert self.listener.woken_at == sorted({change.t for change in self.listener.heard})


@heard
async def the_next_wave_overrides_the_last_instant(self):
    await self.send(Wave.hold(US, temp_c_i=-40) + Wave.hold(temp_c_i=30, en_set_i=1))
    await self.send(Wave.hold(US, temp_c_i=40) + Wave.hold(US, temp_c_i=-1))
    assert self.since_start("temp_c_i") == [(0, -40), (US, 40), (2 * US, -1)]
    assert self.since_start("en_set_i") == [(US, 1)]


@heard
async def a_cancelled_wave_stops(self):
    playing = cocotb.start_soon(self.pins.send(PULSES))
    await Timer(2500, "ns")
    playing.cancel()
    await self.hold(5 * US)
    assert self.since_start("en_set_i") == [(0, 1), (US, 0), (2 * US, 1)]


@heard
async def two_waves_play_at_once(self):
    cocotb.start_soon(self.pins.send(Wave.hold(500 * NS) + Wave.hold(US, temp_c_i=60)))
    await self.send(PULSES)
    assert self.since_start("temp_c_i") == [(500 * NS, 60)]
    assert self.since_start("en_set_i") == [(n * US, 1 - n % 2) for n in range(6)]


@heard
async def a_late_change_is_waited_for(self):
    await self.send(Wave((Change(2 * US, "temp_c_i", 60), Change(US, "en_set_i", 1)), US))
    await self.send(Wave((Change(2 * US, "temp_c_i", 70),), US))
    await self.hold(US)
    assert self.since_start("temp_c_i") == [(2 * US, 60), (4 * US, 70)]
    assert self.since_start("en_set_i") == [(2 * US, 1)]


@heard
async def a_value_must_fit(self):
    for levels in ({"en_set_i": 2}, {"en_set_i": -1}, {"temp_c_i": 512}, {"temp_c_i": 1 << 64}):
        with pytest.raises(ValueError):
            await self.pins.send(Wave.hold(US) + Wave.hold(US, **levels))


@heard
async def a_subscriber_raises(self):
    self.listener.error = KeyError("planted in a subscriber")
    await self.send(PULSES)
