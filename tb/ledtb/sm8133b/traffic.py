"""Random 3-wire traffic."""

from collections.abc import Iterator
from dataclasses import astuple
from random import Random

from ledmodels import NS, US, Chip, Clock, Wave
from ledmodels.sm8133b import Timing
from ledtb.blocks.traffic import lawful_spells, near, spread, with_faults

# AC Characteristics. One 2 us cycle cannot be at every limit, so it takes two shapes.
AT_THE_LIMITS = tuple(
    Timing(high * NS, low * NS, 1000 * NS, 800 * NS, 1000 * NS, data_setup * NS)
    for high, low, data_setup in ((800, 1200, 600), (1200, 800, 1400))
)


def frame(rng: Random, clock: Clock, lawful: bool = False) -> Wave:
    # Mostly writes, so that the LEDs get to light between resets.
    mode = rng.randrange(16) if rng.random() < 0.15 else rng.choice((1, 2, 3, 4, 5, 5, 6))
    bits = rng.choice((7, 9, rng.randrange(25))) if rng.random() < 0.15 else 8
    word = (mode << 4 | rng.randrange(16)) << bits >> 8 | rng.getrandbits(max(bits - 8, 0))
    timing = rng.choice((Timing(), *AT_THE_LIMITS))
    if rng.random() < 0.15 and not lawful:
        lawless = (rng.choice((t, spread(rng, clock.edge(1) // 4, t))) for t in astuple(timing))
        timing = Timing(*lawless)
    wave = timing.frame(word, bits)
    if rng.random() < 0.04:
        pulse = Wave.hold(spread(rng, NS, 10 * US), resetb_i=0) + Wave.hold(1, resetb_i=1)
        wave |= Wave.hold(near(rng, clock, rng.choice(wave.changes).t)) + pulse
    if rng.random() < 0.05:
        # For another chip on the same SCK and SDA.
        wave = Wave(tuple(c for c in wave.changes if c.signal != "en_i"), wave.duration)
    return wave + Wave.hold(1)


def frames(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    for lawful in lawful_spells():
        wave = frame(rng, clock, lawful)
        if rng.random() < 0.15:
            # The next frame ends about when a soft start that this one began would.
            wave += Wave.hold(max(near(rng, clock, chip["t_ss_us"] * US) - wave.duration, 0))
        yield wave


def traffic(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    step, detect, retry = (chip[name] * US for name in ("t_pump_us", "ldo_oc_us", "ldo_retry_us"))
    timeouts = {
        "temp_c_i": [detect],
        "dropout_i": [step, 2 * step],
        "unused_i": [2 * step],
        "ldo_oc_i": [detect],
    }
    since_overload = 0
    for wave in with_faults(frames(chip, clock, rng), chip, clock, rng, timeouts):
        yield wave
        since_overload += wave.duration
        # Spaced by the retry time, so that at full length only a soak waits for one.
        if since_overload > 16 * (detect + retry):
            since_overload = 0
            lasts = rng.choice((1, 10, 11, 12)) * (detect + retry) + detect
            overload = Wave.hold(near(rng, clock, lasts), ldo_oc_i=1) + Wave.hold(1, ldo_oc_i=0)
            yield Timing().frame(0x51 | rng.randrange(16)) + overload
