"""The testpoints of the wire itself, which the STH4156 and the AP3156 share."""

from ledmodels import MS, NS, US
from ledmodels.envelope import ANSWER, Source
from ledtb.blocks.pulse_count.script import PulseCountScript
from ledtb.blocks.traffic import spread
from ledtb.conformance.script import POWER_ON_RESET
from ledtb.conformance.suite import RANDOM, checks

# A design that counts a timeout in cycles is off by one or two, which its answer time covers.
MET_EXACTLY = Source("a timeout met exactly is met", assumed=True)
RANDOM_COMMANDS = 60


def _some_levels(chip: PulseCountScript) -> None:
    for data in (5, 1, 2):
        chip.light(data)


@checks("Electrical Characteristics, least low and high")
def shortest_levels(chip: PulseCountScript) -> None:
    """The shortest low and the shortest high are counted, at any phase of the design's clock."""
    for data in (15, 3, 12, 9):
        low, high = chip.wire.low_min, chip.surely_seen_high
        other = chip.rng.randrange(500 * NS, 1 * US)
        for levels in ((low, other), (other, high), (low, high)):
            chip.pace = chip.easy._replace(low=levels[0], high=levels[1])
            chip.light(data)
            chip.light(data - 1)


@checks("Electrical Characteristics, most low and high")
def longest_levels(chip: PulseCountScript) -> None:
    """The longest low does not shut the chip down, and the longest high does not end a burst."""
    longest = chip.wire.level_max - chip.slack
    for data, low, high in ((4, longest, 1 * US), (3, 1 * US, longest), (2, longest, longest)):
        chip.pace = chip.easy._replace(low=low, high=high)
        chip.light(data)


@checks("Electrical Characteristics, latch timeout")
def shortest_pause(chip: PulseCountScript) -> None:
    """A high of the longest timeout ends a burst, and a command stands however long it lasts."""
    chip.pace = chip.easy._replace(pause=chip.wire.timeout_max + ANSWER)
    _some_levels(chip)
    chip.wait(12 * MS)
    chip.light(7)


@checks("Electrical Characteristics, T_OFF")
def shutdown_timeout(chip: PulseCountScript) -> None:
    """A low of T_OFF shuts the chip down, also in mid-burst, and it stays down until woken."""
    chip.light(5)
    chip.shut_down()
    chip.light(6)
    chip.shut_down(3 * MS)
    for pulses in (1, 7, 18):
        chip.light(2)
        chip.shut_down_in_a_burst(pulses)
    chip.light(3)


@checks(RANDOM)
def random_traffic(chip: PulseCountScript) -> None:
    """Seeded legal commands, at any legal pace, with shutdowns between them."""
    rng, wire = chip.rng, chip.wire
    for _ in range(RANDOM_COMMANDS):
        longest = wire.level_max - chip.slack if rng.random() < 0.1 else 3 * US
        low, high = spread(rng, wire.low_min, longest), spread(rng, chip.surely_seen_high, longest)
        chip.pace = chip.easy._replace(low=low, high=high)
        if rng.random() < 0.06:
            chip.shut_down()
        else:
            chip.write_at_random()


@checks(MET_EXACTLY)
def timeouts_met_exactly(chip: PulseCountScript) -> None:
    """Levels of exactly the longest legal time, and pauses of exactly the longest timeout."""
    wire = chip.wire
    chip.pace = chip.easy._replace(pause=wire.timeout_max, assumes=MET_EXACTLY)
    _some_levels(chip)
    chip.pace = chip.easy._replace(low=wire.level_max, high=wire.level_max, assumes=MET_EXACTLY)
    chip.light(3)
    chip.pace = chip.easy
    chip.shut_down(wire.timeout_max, MET_EXACTLY)
    chip.wake()


@checks(POWER_ON_RESET)
def power_on_reset(chip: PulseCountScript) -> None:
    """A reset of the design leaves it as at power-on."""
    for _ in range(8):
        chip.write_at_random()
    chip.light(4)
    chip.power_on_reset()
    chip.wake()
    chip.light(6)
