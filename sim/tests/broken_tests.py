"""A cocotb module: tests that pyuvm alone would pass, added to the STH4156's bench."""

import logging
import os

import cocotb
from cocotb.triggers import Event

from ledmodels import US
from ledtb.bench import find_bench
from ledtb.sequence import LedSequence


class Sound(LedSequence):
    time_limit = 100 * US

    async def body(self):
        await self.hold(US, en_set_i=1)
        await self.misbehave()
        await self.hold(US)

    async def misbehave(self):
        pass


class LogsInUvm(Sound):
    async def misbehave(self):
        self.env.scoreboard.logger.error("planted in pyuvm")


class LogsInCocotb(Sound):
    async def misbehave(self):
        logging.getLogger("cocotb.planted").error("planted in cocotb")


class Hangs(Sound):
    async def misbehave(self):
        await Event().wait()


class ComparesNothing(LedSequence):
    async def body(self):
        await self.hold(US)


class ExpectsWrongly(Sound):
    async def misbehave(self):
        self.expect(shutdown_o=1)


class RaisesInTheBackground(Sound):
    async def misbehave(self):
        async def fail():
            raise RuntimeError("planted in a task")

        cocotb.start_soon(fail())


class Crashes(Sound):
    async def misbehave(self):
        os._exit(0)


find_bench("sth4156").tests.update(
    {test.__name__: test for test in (Sound, ComparesNothing, *Sound.__subclasses__())}
)

from ledtb.entry import bench  # noqa: E402, F401 (cocotb finds it here, once the tests are in)
