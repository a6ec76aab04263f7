"""A chip's `mutation.toml`, and the `host_mutation.toml` of its host controller."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ledbench.mutation.targets import Target, targets_of
from ledbench.paths import bench_folder
from ledmodels import InputError
from ledmodels.errors import unknown

CORE_MUTANTS, HOST_MUTANTS = 300, 80


@dataclass(frozen=True)
class Settings:
    configs: Sequence[str]
    excuses: Mapping[str, str]
    """The reason for each, by the mutant's id."""
    file: str
    mutants: int
    seeds: int = 10

    def __post_init__(self) -> None:
        for name, value, least in (("mutants", self.mutants, 0), ("seeds", self.seeds, 1)):
            if type(value) is not int or value < least:
                raise ValueError(f"{name} = {value!r} is not a whole number of {least} or more")


def read_settings(target: Target) -> Settings:
    host = target.reference is not None
    path = bench_folder(target.chip) / ("host_mutation.toml" if host else "mutation.toml")
    defaults = {"configs": target.configs[:1], "mutants": HOST_MUTANTS if host else CORE_MUTANTS}
    try:
        fields = tomllib.loads(path.read_text()) if path.exists() else {}
        excuses = dict(_excuse(**table) for table in fields.pop("excuse", []))
        settings = Settings(**{**defaults, **fields}, excuses=excuses, file=path.name)
    except (TypeError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
    for config in settings.configs:
        if config not in target.configs:
            kind = "config for host mutants" if host else "core config"
            raise unknown(f"{target.chip} {kind}", config, target.configs)
    return settings


def settings_of(chip: str) -> list[Settings]:
    return [read_settings(target) for target in targets_of(chip)]


def _excuse(mutant: str, reason: str) -> tuple[str, str]:
    if not reason.strip():
        raise ValueError(f"the excuse for {mutant} gives no reason")
    return mutant, reason
