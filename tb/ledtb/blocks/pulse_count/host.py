"""What the two pulse-count hosts' benches share."""

from ledmodels import US
from ledmodels.blocks.pulse_count.wire import Wire
from ledtb.bench import Config
from ledtb.blocks.host.bench import Cut


def host_configs(top: str, wire: Wire, slow_hz: int) -> dict[str, Config]:
    """The slowest part tries the pauses; the fastest tries the long levels of a slow host."""

    def timeouts(time: int) -> dict[str, int]:
        return {wire.latch_setting: time // US, "t_off_us": time // US}

    return {
        "host": Config(48_000_000, timeouts(wire.timeout_max), top),
        "host_slow": Config(40_000_000, timeouts(wire.level_max), top, {"HOST_HZ": slow_hz}),
        "host_odd": Config(40_550_400, timeouts(wire.timeout_max), top, {"HOST_HZ": 1_843_200}),
    }


def cuts(wire: Wire, first_burst: int) -> tuple[Cut, ...]:
    """Where the edges so far would read as data, at both levels; and in the second burst."""
    return Cut(wire.port, 0, 3), Cut(wire.port, 1, 9), Cut(wire.port, 1, first_burst + 1)
