"""What a chip's folder declares, and how its tests are found."""

import inspect
import pkgutil
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from importlib import import_module
from importlib.util import find_spec
from random import Random
from types import ModuleType

from ledmodels import Chip, Clock, Wave, find_chip
from ledmodels.chip import DEFAULT_CLOCK_HZ
from ledmodels.envelope import ANSWER, Judge, find_envelope
from ledtb.blocks.host.bench import HostBench
from ledtb.coverage import Coverage
from ledtb.sequence import LedSequence

Traffic = Callable[[Chip, Clock, Random], Iterator[Wave]]


@dataclass(frozen=True)
class Config:
    """One build of a core, bare or in loop-back with its host controller."""

    hz: int = DEFAULT_CLOCK_HZ
    settings: Mapping[str, int] = field(default_factory=dict)
    top: str | None = None
    """The loop-back module: there the host drives the pins, and tests drive its command port."""
    parameters: Mapping[str, int] = field(default_factory=dict)
    """Those that `top` has besides the core's."""
    departures: tuple[str, ...] = ()
    """Settings that leave the datasheet on purpose. The envelope takes these as they are set."""

    @property
    def clock(self) -> Clock:
        return Clock(self.hz)


@dataclass(frozen=True)
class Bench:
    chip_type: type[Chip]
    configs: Mapping[str, Config]
    coverage: type[Coverage]
    traffic: Traffic
    """Endless seeded traffic, legal and not, with faults. Random tests and soaks both play it."""
    shared: tuple[ModuleType, ...] = ()
    """Modules of `ledtb.blocks` whose tests apply to this chip as they are."""
    host: type[HostBench] | None = None
    """`find_bench` takes it from the chip's `host.py`, with its configs and the shared tests."""
    answer: int = ANSWER
    """How long after the slowest part the core may follow its pins."""

    @property
    def name(self) -> str:
        return self.chip_type.name

    @property
    def core_configs(self) -> list[str]:
        """Those of the bare core."""
        return [name for name, config in self.configs.items() if config.top is None]

    def bins(self) -> list[str]:
        return self.coverage.bins() + (self.host.coverage.bins() if self.host else [])

    def chip(self, config: str) -> Chip:
        return self.chip_type(**self.configs[config].settings)

    def judge(self, config: Config) -> Judge | None:
        """A new one, not yet begun, if the chip has an envelope."""
        envelope = find_envelope(self.chip_type(**config.settings), config.departures, self.answer)
        return Judge(envelope) if envelope else None

    @cached_property
    def tests(self) -> dict[str, type[LedSequence]]:
        """Every concrete sequence in the chip's folder and in `shared`, named in snake case."""
        package = import_module(f"ledtb.{self.name}")
        own = pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
        tests: dict[str, type[LedSequence]] = {}
        for module in (*(import_module(entry.name) for entry in own), *self.shared):
            for name, item in vars(module).items():
                is_own_test = _is_test(item) and item.__module__ == module.__name__
                if is_own_test and tests.setdefault(_snake_case(name), item) is not item:
                    raise TypeError(f"{self.name} has two tests named {name}")
        return tests

    def configs_of(self, test: str) -> list[str]:
        wanted = self.tests[test].configs
        if wanted is None:
            return self.core_configs
        if missing := set(wanted) - set(self.configs):
            raise TypeError(f"{test} names no config of {self.name}: {missing}")
        return list(wanted)


def find_bench(chip: str) -> Bench:
    return _load_bench(f"ledtb.{find_chip(chip).name}")


@cache
def _load_bench(package: str) -> Bench:
    bench: Bench = import_module(f"{package}.bench").BENCH
    if find_spec(f"{package}.host") is None:
        return bench
    host = import_module(f"{package}.host").HOST
    shared = (*bench.shared, import_module("ledtb.blocks.host.tests"))
    return replace(bench, configs={**bench.configs, **host.configs}, shared=shared, host=host)


def _is_test(item: object) -> bool:
    return inspect.isclass(item) and issubclass(item, LedSequence) and not inspect.isabstract(item)


def _snake_case(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "_", name).lower()
