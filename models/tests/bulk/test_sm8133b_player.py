"""The SM8133B's player says exactly what the plain model and adviser say."""

from random import Random

from ledmodels.sm8133b import Sm8133b
from ledmodels.sm8133b.advice import Sm8133bAdviser
from ledmodels.sm8133b.datasheet import EN, RESETB, SCK, SDA
from ledmodels.sm8133b.rules import Sm8133bRules
from ledmodels.units import MS, NS, US

PORTS = [SCK, SDA, EN, RESETB]
GAPS = [0, 0, 50 * NS, 350 * NS, 600 * NS, 800 * NS, US, 1200 * NS, 2 * US, 10 * US]
# The last has no edge at all, and EN high from before the start.
SEEDS = [*range(80), 1121]
SCRIPTS = [
    [0x00, 0x2F, 0x58] * 5,
    [0x2F, 0x4F, 0x5B, 0x68, 0x50, 0x51],
    [0x13, 0x25, 0x3A, 0x5C, 0x64],
    [0x3A, 0x54],
    [0x2F],
    [0x58],
    [0xF4, 0x1A],
]


def tidy_frames(bus, rng, script):
    """A host with one fault alone, which no deeper one hides. A script's None leaves EN high."""
    bus.restyle(US, tidy=True)
    for word in script:
        bus.set(EN, 1)
        bus.shift(f"{word or 0:08b}")
        bus.set(EN, word is None, 2 * US)
        bus.t += MS
    bus.set(SDA, rng.randrange(2))


def frames(bus, rng, soft_start):
    """A few frames with one host's habits."""
    bus.restyle(rng.choice([US, 20 * US]))
    length = rng.choice([8] * 8 + [0, 7, 9, 16])
    lead, hold, rest = (rng.choice([2 * US, 2 * US, bus.gap()]) for _ in range(3))
    shared = rng.random() < 0.15
    modes = rng.choice([range(16), [1, 2, 3, 4, 5, 5, 6]])
    drawn = [rng.choice(modes) << 4 | rng.randrange(16) for _ in range(rng.randrange(12))]
    for word in rng.choice([drawn, rng.choice(SCRIPTS)]):
        bus.set(EN, 1)
        if shared:
            bus.set(SCK, 1, -bus.gap())
        bus.wait(lead)
        bus.shift(f"{word:08b}{rng.choice([0, 0, 255]):08b}"[:length])
        bus.wait(hold)
        bus.set(EN, 0)
        if rng.random() < 0.1:
            bus.set(RESETB, 0, at := rng.choice([0, soft_start, -bus.gap()]))
            bus.set(RESETB, 1, at + rng.choice([bus.gap(), 100 * US]))
        bus.wait(rng.choice([rest, rest, rest, soft_start, 3 * MS]))


def case(seed, serial_bus):
    rng = Random(seed)
    chip = Sm8133b(t_ss_us=rng.choice([1, 22, 1300]), ldo_oc_us=rng.choice([200, 10_000]))
    bus = serial_bus(rng, SCK, SDA, GAPS)
    bus.set(rng.choice(PORTS), rng.random() < 0.6)
    bus.t = rng.choice([0, 100 * US, 100 * US])
    if seed % 4 == 0:
        tidy_frames(bus, rng, [*SCRIPTS, [0x2F, None]][seed // 4 % 8])
    for _ in range(rng.choice([1, 1, 2, 4]) if seed % 4 else 0):
        if rng.random() < 0.8:
            frames(bus, rng, chip["t_ss_us"] * US)
        else:
            bus.noise(PORTS)
            bus.set(RESETB, 1)
    return rng, chip, bus.trace(PORTS), rng.choice([0, 0, NS, 41_667, 250 * NS, US])


def test_any_traffic_gives_what_the_plain_chip_gives(same_as_plain, serial_bus):
    broken, advised = set(), set()
    for seed in SEEDS:
        found = same_as_plain(*case(seed, serial_bus), sizes=(5, 23, 60, 200, 1 << 15))
        broken.update(violation.rule for violation in found["violations"])
        advised.update(advice.rule for advice in found["advice"])
    untimed = {"short_frame", "reserved_mode"}
    assert broken == {limit.rule for limit in Sm8133bRules.limits} | untimed
    assert advised == set(Sm8133bAdviser.kinds()) - {"pin_floats"}


def test_edges_do_not_go_the_plain_way(serial_bus, plain_edges):
    for seed in range(10):
        _, chip, changes, _ = case(seed, serial_bus)
        assert plain_edges(chip, changes) == 0
