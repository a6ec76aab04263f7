"""Both ends of the timeouts' range, each at the slowest clock and at one of no whole MHz."""

from ledmodels import US
from ledmodels.blocks.pulse_count.wire import Wire
from ledtb.bench import Config


def timeout_configs(wire: Wire) -> dict[str, Config]:
    configs = {"default": Config()}
    for end, timeout in (("min", wire.level_max), ("max", wire.timeout_max)):
        settings = {wire.latch_setting: timeout // US, "t_off_us": timeout // US}
        configs[f"{end}_40mhz"] = Config(40_000_000, settings)
        configs[f"{end}_44.2368mhz"] = Config(44_236_800, settings)
    return configs
