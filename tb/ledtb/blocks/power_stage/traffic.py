"""The durations that matter to each fault."""

from ledmodels import US, Chip


def fault_timeouts(chip: Chip) -> dict[str, list[int]]:
    step, soft_start = chip["t_pump_us"] * US, chip["t_ss_us"] * US
    timeouts = {port: [soft_start] for port in ("temp_c_i", *chip.comparators)}
    return timeouts | {"dropout_i": [step, 2 * step, 3 * step, 4 * step], "unused_i": [2 * step]}
