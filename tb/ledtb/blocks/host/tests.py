"""Tests that apply to every host controller."""

from itertools import pairwise

from ledtb.blocks.host.bench import HOST_CONFIGS
from ledtb.blocks.host.sequence import HostSequence


class HostBackPressure(HostSequence):
    """A command that waits for `cmd_ready_o` disturbs none before it, and is taken just once."""

    async def commands(self) -> None:
        queue = self.bench.lighting
        await self.hand_over(queue[0])
        for busy, waiting in pairwise(queue):
            await self.offer(waiting)
            await self.done(busy)
            await self.hand_over(waiting)
        await self.done(queue[-1])
        await self.host_cycles(4)
        self.require(self.is_ready, "the host is busy with no command")


class HostResetInMidCommand(HostSequence):
    """Whatever the chip has seen of a cut command, it ends up dark and takes the next one."""

    async def commands(self) -> None:
        *first, last = self.bench.lighting
        for cut in self.bench.cuts:
            for command in first:
                await self.run(command)
            await self.hand_over(last)
            await self.reach(cut)
            await self.reset_host()
        await self.run(first[0])


class HostRandomCommands(HostSequence):
    """Defined commands with gaps between them, and now and then a reset at any moment."""

    configs = HOST_CONFIGS
    random = True

    async def commands(self) -> None:
        await self.run(self.bench.lighting[0])
        for _ in range(self.bench.rounds):
            await self.host_cycles(self.rng.randrange(1, 5))
            command = self.bench.random_command()
            await self.hand_over(command)
            if self.rng.random() < 0.15:
                await self.hold(int(2 ** self.rng.uniform(10, 30)))
                await self.reset_host()
            else:
                await self.done(command)
