"""Which jobs a regression, or one shard of it, runs."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, replace
from typing import Any

from ledbench.runner import plan_jobs
from ledbench.simulators import Simulator
from ledtb.bench import find_bench
from ledtb.job import Job


@dataclass(frozen=True)
class Plan:
    chips: tuple[str, ...]
    simulator: str = "verilator"
    first_seed: int = 1
    seeds: int = 1
    coverage: bool = False
    shard: int = 1
    shards: int = 1

    @property
    def tool(self) -> Simulator:
        return Simulator(self.simulator, coverage=self.coverage)

    def jobs(self) -> list[Job]:
        """Dealt out to the shards in turn, largest first, the same on every machine."""
        seeds = range(self.first_seed, self.first_seed + self.seeds)
        jobs = [job for chip in self.chips for job in plan_jobs(find_bench(chip), self.tool, seeds)]
        jobs.sort(key=lambda job: (-len(job.tests), job.seed, job.chip, job.config))
        return jobs[self.shard - 1 :: self.shards]

    def dumps(self) -> str:
        return json.dumps(asdict(self))

    @staticmethod
    def of(fields: dict[str, Any]) -> Plan:
        return replace(Plan(**fields), chips=tuple(fields["chips"]))
