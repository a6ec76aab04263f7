"""Random frames, dimming, and noise in which edges coincide."""

from collections.abc import Callable, Iterator
from random import Random

from ledmodels import MS, NS, Chip, Clock, Wave
from ledmodels.stp16cpc26 import Stp16cpc26Host
from ledmodels.trace import TEMPERATURE
from ledtb.blocks.traffic import spread, with_faults

# A display mostly stands still. Only a soak runs long enough to reach a rest.
FRAMES_BETWEEN_RESTS = 500


def frames(chip: Chip, rng: Random) -> Iterator[Wave]:
    host = chip.host()
    assert isinstance(host, Stp16cpc26Host)
    kinds: tuple[Callable[[], Wave], ...] = (
        lambda: host.write(rng.getrandbits(chip.channels)),
        lambda: host.shift("".join(rng.choices("01", k=rng.randint(1, 20)))),
        host.latch,
        host.enable,
        lambda: host.dim(rng.uniform(0.5, 1), period=400 * NS, periods=2),
        lambda: noise(chip, rng),
    )
    while True:
        for kind in rng.choices(kinds, k=FRAMES_BETWEEN_RESTS):
            host.high, host.low = spread(rng, 15 * NS, 60 * NS), spread(rng, 4 * NS, 60 * NS)
            yield kind()
        yield host.dim(rng.uniform(0.01, 1), period=MS, periods=50)


def noise(chip: Chip, rng: Random) -> Wave:
    """Any of the pins at once, at any pace."""
    ports = list(chip.pins.values())
    steps = (rng.sample(ports, rng.randint(1, len(ports))) for _ in range(rng.randint(1, 40)))
    return Wave.join(
        Wave.hold(spread(rng, 1, 200 * NS), **{port: rng.getrandbits(1) for port in step})
        for step in steps
    )


def traffic(chip: Chip, clock: Clock, rng: Random) -> Iterator[Wave]:
    # The chip has no timeout: what matters is whether a clock edge sees the heat at all.
    heat = {TEMPERATURE: (clock.edge(1), clock.edge(30))}
    return with_faults(frames(chip, rng), chip, clock, rng, heat)
