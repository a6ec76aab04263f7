"""Pump steps, each sink's fate, and every fault crossed with what the chip was doing."""

from ledmodels import US
from ledmodels.trace import RESET
from ledtb.coverage import SIDES, Coverage

STATES = ("shutdown", "soft_start", "lit", "mid_frame")
FAULTS = ("dropout_i", "thermal_o", "short_o")
CHANNELS = range(1, 7)
# Each bin here needs a change of one of these.
_SAMPLED_ON = frozenset({"pump_mode_o", "disabled_o", RESET, *FAULTS})

GROUPS = {
    "pump": ("0_to_1", "1_to_2", "1_to_0", "2_to_0"),
    "pump_timeout": SIDES,
    "soft_start_timeout": SIDES,
    "disabled": CHANNELS,
    "unused_in_dropout": CHANNELS,
    **{f"{fault}_in": STATES for fault in FAULTS},
    "faults": ("two_at_once", "reset_during_one"),
}


def state(coverage: Coverage) -> str:
    before = coverage.before
    if before["shutdown_o"]:
        return "shutdown"
    if not before["ready_o"]:
        return "soft_start"
    return "mid_frame" if before["edges_o"] else "lit"


def sample(coverage: Coverage) -> None:
    if coverage.changed.isdisjoint(_SAMPLED_ON):
        return
    now, before, chip, clock = coverage.now, coverage.before, coverage.chip, coverage.clock
    if "pump_mode_o" in coverage.changed:
        coverage.hit("pump", f"{before['pump_mode_o']}_to_{now['pump_mode_o']}")
    if coverage.fell("dropout_i") and before["ready_o"]:
        timeout = clock.cycles(chip["t_pump_us"] * US)
        coverage.hit_side("pump_timeout", coverage.cycles_held("dropout_i"), timeout)
    if coverage.rose("short_o") and not before["shutdown_o"]:
        timeout = clock.cycles(chip["t_ss_us"] * US)
        coverage.hit_side("soft_start_timeout", coverage.cycles_held("short_o"), timeout)
    for channel in CHANNELS:
        bit = 1 << (channel - 1)
        if now["disabled_o"] & ~before["disabled_o"] & bit:
            coverage.hit("disabled", channel)
        if coverage.fell("dropout_i") and before["dropout_i"] & before["unused_i"] & bit:
            coverage.hit("unused_in_dropout", channel)
    for fault in FAULTS:
        if coverage.rose(fault):
            coverage.hit(f"{fault}_in", state(coverage))
            if any(before[other] for other in FAULTS):
                coverage.hit("faults", "two_at_once")
    if coverage.fell(RESET) and any(before[fault] for fault in FAULTS):
        coverage.hit("faults", "reset_during_one")
