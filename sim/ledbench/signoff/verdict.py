"""One chip's sign-off. A stage that was not run is None, and is never counted as passed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ledbench.code_coverage import Point
from ledbench.formal import ProofResult
from ledbench.mutation import MutantResult
from ledbench.paths import bench_folder
from ledbench.results import Result
from ledbench.signoff.closure import (
    METRICS,
    Closure,
    Waiver,
    code_items,
    functional_items,
    read_waivers,
)
from ledbench.signoff.slow_tier import SlowTest
from ledbench.signoff.testplan import Testpoint, read_plan, strays
from ledtb.bench import find_bench


@dataclass
class Verdict:
    chip: str
    results: list[Result] = field(default_factory=list)
    counts: Mapping[Point, int] = field(default_factory=dict)
    closure: Closure | None = None
    testpoints: list[tuple[Testpoint, list[str]]] = field(default_factory=list)
    """Each with the reasons why it is open."""
    strays: list[str] = field(default_factory=list)
    proofs: Sequence[ProofResult] | None = None
    mutants: Sequence[MutantResult] | None = None
    host_mutants: Sequence[MutantResult] | None = None
    mutant_seed: int | None = None
    slow_tests: Sequence[SlowTest] | None = None

    def close_coverage(self, counts: Mapping[Point, int]) -> None:
        """Only passing tests count towards functional coverage."""
        bench, (plan, waivers) = find_bench(self.chip), plan_and_waivers(self.chip)
        hits: Counter[str] = Counter()
        for result in self.results:
            hits.update(result.outcome.bins if result.passed else {})
        items = code_items(counts) + functional_items(bench.bins(), hits)
        self.counts, self.closure = counts, Closure(items, waivers)
        bins = self.closure.bins()
        self.testpoints = [(point, point.gaps(self.results, bins)) for point in plan]
        self.strays = strays(plan, bench.tests, bins)

    def mutants_that(self, verdict: str) -> int | None:
        return _count(self.mutants, verdict)

    @property
    def problems(self) -> list[str]:
        return [
            *(result.describe_failure() for result in self.results if not result.passed),
            *(
                f"testpoint {p.id} is open: {'; '.join(gaps)}"
                for p, gaps in self.testpoints
                if gaps
            ),
            *self.strays,
            *(self.closure.problems() if self.closure else ()),
            *(["nothing was proved"] if self.proofs == [] else ()),
            *(f"proof {p.name} failed: {p.detail}" for p in self.proofs or () if not p.passed),
            *(
                f"{kind} {m.id} survived: {m.detail}"
                for kind, mutants in (("mutant", self.mutants), ("host mutant", self.host_mutants))
                for m in mutants or ()
                if m.verdict == "survived"
            ),
            *(f"{t.name} failed: {t.failure}" for t in self.slow_tests or () if t.failure),
        ]

    def figures(self) -> dict[str, float | None]:
        """This chip's entry in `signoff.json`."""
        closure, proofs, slow = self.closure, self.proofs, self.slow_tests
        return {
            **{metric: closure.percent(metric) if closure else None for metric in METRICS},
            "waivers": len(closure.waivers) if closure else None,
            "testpoints_open": sum(bool(gaps) for _, gaps in self.testpoints) if closure else None,
            "proofs": None if proofs is None else len(proofs),
            "proofs_failed": None if proofs is None else sum(not proof.passed for proof in proofs),
            "mutants": None if self.mutants is None else len(self.mutants),
            "mutants_excused": self.mutants_that("excused"),
            "mutants_survived": self.mutants_that("survived"),
            "host_mutants": None if self.host_mutants is None else len(self.host_mutants),
            "host_mutants_excused": _count(self.host_mutants, "excused"),
            "host_mutants_survived": _count(self.host_mutants, "survived"),
            "slow_tests": None if slow is None else len(slow),
            "slow_tests_failed": None if slow is None else sum(bool(t.failure) for t in slow),
        }


def plan_and_waivers(chip: str) -> tuple[list[Testpoint], list[Waiver]]:
    folder = bench_folder(chip)
    return read_plan(folder), read_waivers(folder)


def _count(mutants: Sequence[MutantResult] | None, verdict: str) -> int | None:
    return None if mutants is None else sum(mutant.verdict == verdict for mutant in mutants)
