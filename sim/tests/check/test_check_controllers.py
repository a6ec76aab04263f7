"""Our host controllers draw no advice. Their benches hold each to its reference."""

import random
import warnings
from contextlib import suppress

import pytest

from ledbench.check.advise import Traffic
from ledbench.check.window import Window
from ledmodels import MS, Clock, InputError, OverloadWarning, find_chip
from ledmodels.adapter import adapter_names, find_adapter
from ledmodels.captures import Recording, Track
from ledtb.bench import find_bench
from ledtb.blocks.host.bench import HOST_CONFIGS
from ledtb.blocks.host.reference import find_reference

SEEDS = 6


def commands(chip, rng):
    adapter = find_adapter(chip.name)(chip)
    for ma, channels in [adapter.tour[-1], *rng.choices(adapter.tour, k=10)]:
        with warnings.catch_warnings(), suppress(InputError):
            warnings.simplefilter("ignore", OverloadWarning)
            adapter.off() if adapter.commands and rng.random() < 0.2 else adapter.set_current(
                ma, channels
            )
    for command in adapter.commands:
        dimmed = {"duty": rng.randrange(256)} if "duty" in command and rng.random() < 0.6 else {}
        yield dict.fromkeys(adapter.fields, 0) | command | dimmed


@pytest.mark.parametrize("config", HOST_CONFIGS)
@pytest.mark.parametrize("name", adapter_names())
def test_a_controllers_traffic_draws_no_advice(name, config):
    for seed in range(SEEDS):
        rng, reference = random.Random(seed), find_reference(name)(find_bench(name).configs[config])
        chain = reference.parameters.get("CHAIN")
        chip, clock = find_chip(name)(**{"chain": chain} if chain else {}), Clock(reference.hz)
        for command in commands(chip, rng):
            edge = reference.ready_at + 1 + clock.cycles(rng.choice((0, 0, rng.randrange(5 * MS))))
            reference.offer(command, edge, edge)
        ports = {port: Track() for port in chip.pins.values()}
        at_reset = [(0, *pin) for pin in reference.in_reset.items()]
        steps = sorted(at_reset + reference.outputs(reference.ready_at), key=lambda step: step[0])
        for edge, output, level in steps:
            if (port := f"{output[:-1]}i") in ports:
                ports[port].set(clock.edge(edge), level)
        end = clock.edge(reference.ready_at)
        assert max(map(len, ports.values())) > 20
        recording = Recording(list(ports.values()), start=0, duration=end, resolution=0)
        assert Traffic(chip, recording, ports, tied=[], floats={}).advice(Window(0, end)) == [], (
            seed
        )
