"""The AP3156's builds, coverage and traffic, and the shared tests that apply to it."""

from ledmodels.ap3156 import Ap3156
from ledmodels.ap3156.datasheet import WIRE
from ledtb.ap3156.coverage import Ap3156Coverage
from ledtb.ap3156.decoder import Ap3156Decoder
from ledtb.ap3156.registers import Ap3156Registers
from ledtb.ap3156.traffic import traffic
from ledtb.bench import Bench
from ledtb.blocks import register_tests
from ledtb.blocks.power_stage import flat_battery, stories
from ledtb.blocks.power_stage import tests as protections
from ledtb.blocks.pulse_count import tests as wire_tests
from ledtb.blocks.pulse_count.configs import timeout_configs

BENCH = Bench(
    Ap3156,
    timeout_configs(WIRE),
    Ap3156Coverage,
    traffic,
    shared=(wire_tests, protections, stories, flat_battery, register_tests),
    decoder=Ap3156Decoder,
    registers=Ap3156Registers,
)
