"""Both sides of both timeouts, and where in a frame shutdown and reset came."""

from ledmodels.trace import RESET
from ledtb.blocks.pulse_count.timing import timeout_cycles, wire_of
from ledtb.coverage import SIDES, Coverage

GROUPS = {
    "latch_timeout": SIDES,
    "off_timeout": SIDES,
    "burst": ("saturated",),
    "reset": ("asleep", "idle", "mid_frame"),
}


def sample(coverage: Coverage) -> None:
    chip, wire = coverage.chip, wire_of(coverage.chip)
    if wire.port not in coverage.changed and RESET not in coverage.changed:
        return
    if wire.port in coverage.changed and coverage.since[RESET] < coverage.since[wire.port]:
        group, setting = (
            ("off_timeout", "t_off_us")
            if coverage.now[wire.port]
            else ("latch_timeout", wire.latch_setting)
        )
        timeout = timeout_cycles(chip, coverage.clock, setting)
        coverage.hit_side(group, coverage.cycles_held(wire.port), timeout)
    if coverage.rose(wire.port) and coverage.before["edges_o"] == wire.count_max:
        coverage.hit("burst", "saturated")
    if coverage.fell(RESET):
        awake = "mid_frame" if coverage.before["edges_o"] else "idle"
        coverage.hit("reset", "asleep" if coverage.before["shutdown_o"] else awake)
