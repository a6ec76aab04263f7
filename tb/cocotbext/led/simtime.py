"""Simulation time in whole picoseconds, at any simulator precision."""

from cocotb import simtime
from cocotb.triggers import Timer


def now() -> int:
    shift = simtime.time_precision + 12
    steps = simtime.get_sim_time("step")
    return int(steps * 10**shift if shift >= 0 else steps // 10**-shift)


def timer_to(t: int) -> Timer:
    """Fires at `t`, or at the simulator's first step after it."""
    shift = simtime.time_precision + 12
    steps = -(-t // 10**shift) if shift >= 0 else t * 10**-shift
    return Timer(steps - simtime.get_sim_time("step"), "step")


async def wait_until(t: int) -> None:
    if t > now():
        await timer_to(t)
