"""The KTD3156's builds, coverage and traffic."""

from ledmodels.ktd3156 import Ktd3156
from ledtb.bench import Bench, Config
from ledtb.ktd3156.coverage import Ktd3156Coverage
from ledtb.ktd3156.traffic import traffic

CONFIGS = {
    # The slowest clock measures least well, and gets through 70 ms soonest.
    "default": Config(12_000_000),
    "early": Config(
        12_288_000,
        {"r_iset": 35_500, "t_off_us": 10_000, "t_hold_us": 10_990, "t_glitch_ns": 100},
    ),
    # Random traffic seldom keeps a string shorted for 70 ms.
    "touchy": Config(
        12_288_000,
        {"mode": 3, "r_iset": 68_000, "t_fault_us": 100, "t_hold_us": 10_000, "t_glitch_ns": 1000},
        departures=("t_fault_us",),
    ),
    "48mhz": Config(48_000_000),
}

BENCH = Bench(Ktd3156, CONFIGS, Ktd3156Coverage, traffic)
