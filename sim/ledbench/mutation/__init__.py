"""Plants bugs in a core's netlist, and counts those that the regression's own runs catch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ledbench.design import core_design
from ledbench.mutation.equivalence import check_equivalence
from ledbench.mutation.mutants import Mutant, draw, mutants_of
from ledbench.mutation.netlist import Netlist
from ledbench.mutation.recordings import Recording, record
from ledbench.mutation.replay import replay
from ledbench.mutation.settings import read_settings
from ledbench.paths import rtl_root
from ledbench.process import in_parallel
from ledbench.runner import plan_jobs
from ledbench.simulators import Simulator
from ledtb.bench import Bench, find_bench

__all__ = ["MutantResult", "mutate"]

Verdict = Literal["killed", "equivalent", "excused", "survived"]


@dataclass(frozen=True)
class MutantResult:
    id: str
    file: str
    line: int
    description: str
    verdict: Verdict
    """A stale excuse is "survived" too, so that it fails the run; `detail` then says so."""
    detail: str


def mutate(chip: str, count: int | None, jobs: int) -> list[MutantResult]:
    """The first `count` of the chip's mutants, or all that its `mutation.toml` asks for."""
    bench = find_bench(chip)
    settings = read_settings(bench)
    netlists = {
        config: Netlist(core_design(bench.chip(config), bench.configs[config].clock))
        for config in settings.configs
    }
    candidates = [m for config, netlist in netlists.items() for m in mutants_of(netlist, config)]
    drawn = draw(candidates, max(count or 0, settings.mutants))
    chosen = drawn[: count or settings.mutants]

    kills: dict[str, str] = {}
    for config, netlist in netlists.items():
        if own := [mutant for mutant in chosen if mutant.netlist is netlist]:
            print(f"{chip} {config}: recording the tests", flush=True)
            recordings = _recordings(bench, config, settings.seeds, jobs)
            print(f"{chip} {config}: {len(own)} mutants, {len(recordings)} runs", flush=True)
            kills |= replay(netlist, own, recordings, bench.configs[config].clock)
    print(f"{chip}: {len(kills)} killed, {len(chosen) - len(kills)} to check", flush=True)
    results = {r.id: r for r in in_parallel(lambda m: _judge(m, kills.get(m.id)), chosen, jobs)}
    ordered = [results[mutant.id] for mutant in chosen]
    return apply_excuses(ordered, settings.excuses, [mutant.id for mutant in drawn])


def _judge(mutant: Mutant, kill: str | None) -> MutantResult:
    file = str("rtl" / mutant.place.source.relative_to(rtl_root()))
    subject = (mutant.id, file, mutant.place.line, mutant.describe())
    if kill:
        return MutantResult(*subject, "killed", kill)
    proved, detail = check_equivalence(mutant)
    return MutantResult(*subject, "equivalent" if proved else "survived", detail)


def apply_excuses(
    results: Sequence[MutantResult], excuses: Mapping[str, str], drawn: Sequence[str]
) -> list[MutantResult]:
    def excused(result: MutantResult) -> MutantResult:
        if result.verdict == "survived":
            return replace(result, verdict="excused", detail=excuses[result.id])
        detail = f"stale excuse: the mutant is {result.verdict}; {result.detail}"
        return replace(result, verdict="survived", detail=detail)

    stale = "stale excuse: no such mutant is drawn"
    return [
        *(excused(result) if result.id in excuses else result for result in results),
        *(
            MutantResult(name, "mutation.toml", 0, reason, "survived", stale)
            for name, reason in excuses.items()
            if name not in drawn
        ),
    ]


def _recordings(bench: Bench, config: str, seeds: int, jobs: int) -> list[Recording]:
    regression = plan_jobs(bench, Simulator(), range(1, seeds + 1), record=True)
    own = [job for job in regression if job.config == config]
    return [each for recordings in in_parallel(record, own, jobs) for each in recordings]
