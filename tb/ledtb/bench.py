"""What a chip's folder declares, and how its tests are found."""

import inspect
import pkgutil
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from random import Random
from types import ModuleType

from ledmodels import Chip, Clock, Wave, find_chip
from ledmodels.chip import DEFAULT_CLOCK_HZ
from ledtb.coverage import Coverage
from ledtb.sequence import LedSequence

Traffic = Callable[[Chip, Clock, Random], Iterator[Wave]]


@dataclass(frozen=True)
class Config:
    """One build of a core."""

    hz: int = DEFAULT_CLOCK_HZ
    settings: Mapping[str, int] = field(default_factory=dict)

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

    @property
    def name(self) -> str:
        return self.chip_type.name

    def chip(self, config: str) -> Chip:
        return self.chip_type(**self.configs[config].settings)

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
            return list(self.configs)
        if missing := set(wanted) - set(self.configs):
            raise TypeError(f"{test} names no config of {self.name}: {missing}")
        return list(wanted)


def find_bench(chip: str) -> Bench:
    bench: Bench = import_module(f"ledtb.{find_chip(chip).name}.bench").BENCH
    return bench


def _is_test(item: object) -> bool:
    return inspect.isclass(item) and issubclass(item, LedSequence) and not inspect.isabstract(item)


def _snake_case(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "_", name).lower()
