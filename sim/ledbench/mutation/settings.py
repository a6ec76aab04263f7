"""A chip's `mutation.toml`."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ledbench.signoff.tables import bench_folder
from ledmodels import InputError
from ledmodels.errors import unknown
from ledtb.bench import Bench


@dataclass(frozen=True)
class Settings:
    configs: Sequence[str]
    excuses: Mapping[str, str]
    """The reason for each, by the mutant's id."""
    mutants: int = 300
    seeds: int = 10


def read_settings(bench: Bench) -> Settings:
    path = bench_folder(bench.name) / "mutation.toml"
    try:
        fields = tomllib.loads(path.read_text()) if path.exists() else {}
        excuses = dict(_excuse(**table) for table in fields.pop("excuse", []))
        settings = Settings(**{"configs": bench.core_configs[:1], **fields}, excuses=excuses)
    except (TypeError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
    for config in settings.configs:
        if config not in bench.core_configs:
            raise unknown(f"{bench.name} core config", config, bench.core_configs)
    return settings


def _excuse(mutant: str, reason: str) -> tuple[str, str]:
    if not reason.strip():
        raise ValueError(f"the excuse for {mutant} gives no reason")
    return mutant, reason
