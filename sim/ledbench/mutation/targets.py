"""What is mutated: a chip's core, or its host controller."""

from dataclasses import dataclass

from ledbench.design import Design, core_design, sources_of
from ledtb.bench import Bench, find_bench
from ledtb.blocks.host.reference import HostReference, find_reference


@dataclass(frozen=True)
class Target:
    chip: str
    reference: type[HostReference] | None = None
    """A host's. Without one no test demands its outputs to the cycle, so it is not mutated."""

    @property
    def name(self) -> str:
        return f"{self.chip}_host" if self.reference else self.chip

    @property
    def bench(self) -> Bench:
        return find_bench(self.chip)

    @property
    def configs(self) -> list[str]:
        """The builds on which it can be mutated. A replay needs the bench's clock and each pin."""
        if self.reference is None:
            return self.bench.core_configs
        return [
            name
            for name, config in self.bench.configs.items()
            if config.top
            and self.reference.parameters_in(config)["CLK_HZ"] == config.hz
            and not self.reference.tied_in(config)
        ]

    def design(self, config: str) -> Design:
        build = self.bench.configs[config]
        if self.reference is None:
            return core_design(self.bench.chip(config), build.clock)
        return Design(self.name, sources_of(self.name), self.reference.parameters_in(build))


def targets_of(chip: str) -> list[Target]:
    reference = find_reference(chip) if find_bench(chip).host else None
    return [Target(chip), Target(chip, reference)] if reference else [Target(chip)]
