"""Unbounded proofs of the cores, hosts and blocks, with covers to show that none is vacuous."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec

from ledbench.errors import ToolError
from ledbench.formal.proofs import Proof, all_proofs, plugin_proofs
from ledbench.formal.sby import run_sby
from ledbench.formal.tools import require_tools
from ledbench.paths import rtl_folder
from ledbench.process import in_parallel
from ledmodels.errors import unknown

__all__ = ["ProofResult", "proofs_of", "prove"]


@dataclass(frozen=True)
class ProofResult:
    name: str
    chips: tuple[str, ...]
    """Of the chips asked for, those whose core or host controller contains the module."""
    parameters: Mapping[str, int]
    assertions: int
    covers: int
    passed: bool
    detail: str
    seconds: float
    """As measured when it was solved, which may have been in an earlier run."""


def proofs_of(*chips: str) -> list[Proof]:
    listed = [*all_proofs(), *plugin_proofs(chips)]
    return [proof for proof in listed if any(map(proof.belongs_to, chips))]


def prove(chips: Sequence[str], jobs: int, module: str | None = None) -> list[ProofResult]:
    """Every proof that concerns one of the chips, or only those of one module."""
    require_tools()
    proofs = proofs_of(*chips)
    if module is not None:
        if module not in (proved := sorted({proof.module for proof in proofs})):
            raise unknown("proved module", module, proved)
        proofs = [proof for proof in proofs if proof.module == module]
    results: list[ProofResult] = []
    for result in in_parallel(lambda proof: run_proof(proof, chips), proofs, jobs):
        results.append(result)
        verdict = "proved" if result.passed else "FAIL"
        print(f"[{len(results)}/{len(proofs)}] {result.name}: {verdict}", flush=True)
    order = [proof.name for proof in proofs]
    results.sort(key=lambda result: order.index(result.name))
    if module is None:
        results += _unproved(chips, {proof.module for proof in proofs})
    return results


def _unproved(chips: Sequence[str], proved: Container[str]) -> Iterator[ProofResult]:
    for chip in chips:
        tops = {chip: "core"}
        if (rtl_folder(chip) / f"{chip}_host.sv").exists() and _has_host_reference(chip):
            tops[f"{chip}_host"] = "host controller"
        for top, kind in tops.items():
            if top not in proved:
                yield ProofResult(top, (chip,), {}, 0, 0, False, f"the {kind} has no proof", 0)


def _has_host_reference(chip: str) -> bool:
    """A host without one may date from 6ed4f62, which asked for no proof of it."""
    return bool(find_spec(f"ledtb.{chip}") and find_spec(f"ledtb.{chip}.host_reference"))


def run_proof(proof: Proof, chips: Sequence[str] = ()) -> ProofResult:
    subject = (proof.name, tuple(filter(proof.belongs_to, chips)), proof.parameters)
    try:
        proved, covered = run_sby(proof, "prove"), run_sby(proof, "cover")
    except ToolError as error:
        return ProofResult(*subject, 0, 0, False, str(error), 0.0)
    problems = [run.failure for run in (proved, covered) if run.failure]
    for run, kind in ((proved, "assertion"), (covered, "cover")):
        if not run.checked:
            problems.append(f"{proof.module}_props.sv binds no {kind}")
    detail = "\n".join(problems) or "proved by k-induction; every cover reached"
    seconds = proved.seconds + covered.seconds
    return ProofResult(*subject, proved.checked, covered.checked, not problems, detail, seconds)
