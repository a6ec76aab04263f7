"""The STH4156's builds, coverage and traffic, and the shared tests that apply to it."""

from ledmodels.sth4156 import Sth4156
from ledmodels.sth4156.datasheet import WIRE
from ledtb.bench import Bench
from ledtb.blocks import register_tests
from ledtb.blocks.power_stage import flat_battery, stories
from ledtb.blocks.power_stage import tests as protections
from ledtb.blocks.pulse_count import tests as wire_tests
from ledtb.blocks.pulse_count.configs import timeout_configs
from ledtb.sth4156.coverage import Sth4156Coverage
from ledtb.sth4156.decoder import Sth4156Decoder
from ledtb.sth4156.registers import Sth4156Registers
from ledtb.sth4156.traffic import traffic

BENCH = Bench(
    Sth4156,
    timeout_configs(WIRE),
    Sth4156Coverage,
    traffic,
    shared=(wire_tests, protections, stories, flat_battery, register_tests),
    decoder=Sth4156Decoder,
    registers=Sth4156Registers,
)
