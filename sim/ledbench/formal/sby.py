"""One run of SymbiYosys, kept by content."""

import os
import re
import time
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ledbench.cache import cached
from ledbench.errors import ToolError
from ledbench.formal.proofs import Proof
from ledbench.formal.tools import Sby, Solver, find_sby, find_solver
from ledbench.paths import shown
from ledbench.process import run_tool
from ledbench.yosys import ready_yosys

TIME_LIMIT_S = 600

# SymbiYosys gives each solver a process group of its own, where an interrupt would miss it.
# Python runs this as `sitecustomize`, so it reaches an `sby` that is a shell wrapper too.
_IN_ONE_GROUP = """\
import os
os.setpgrp, os.killpg = lambda: None, os.kill
os.environ["PYTHONPATH"] = os.environ["PYTHONPATH"].partition(os.pathsep)[2]
"""

# An inner module's covers may be out of reach here, and what it assumes must be proved here.
# Tables become logic, because induction would start a memory with any content.
_SCRIPT = """\
[options]
mode {mode}
depth {depth}
multiclock {multiclock}
{more}

[engines]
{engine}

[script]
read_slang -j 1 --top {top} {parameters} {sources}
chtype -map step_flop $ff
select -set inner t:$check c:props.* %d a:src={top}_props.sv:* %d
chformal -cover -remove @inner
{drop_clocked}chformal -assume2assert @inner
prep -top {top}
memory_map
opt -fast -keepdc
fminit -seq rst_ni 1'b0,1'b{later}

[files]
{files}
"""
# Induction cannot flush an inner module's `$past` while its clock is free to stand still.
_DROP_CLOCKED = "chformal -assert -remove @inner r:TRG_ENABLE=1 %i\n"
_ERROR = re.compile(r"\[proof\] (.*(?:ERROR:|unsatisfiable|from solver|Solver ).*)")


@dataclass(frozen=True)
class Run:
    checked: int
    """How many assertions or covers the top module's own properties have."""
    failure: str | None
    seconds: float


def run_sby(proof: Proof, mode: Literal["prove", "cover"]) -> Run:
    sby, solver = find_sby(), find_solver()
    covering = mode == "cover"
    design = proof.design({**proof.parameters, **(proof.shortened if covering else {})})
    texts = {source.name: source.read_text() for source in design.sources}
    script = _SCRIPT.format(
        mode=mode,
        engine=solver.engine,
        depth=proof.cover_depth if covering else proof.depth,
        multiclock="on" if proof.multiclock else "off",
        more=_cover_options(proof) if covering else "",
        drop_clocked=_DROP_CLOCKED if proof.multiclock else "",
        later="1" if covering and proof.cover_without_reset else "z",
        top=design.top,
        parameters=" ".join(f"-G {k}={v}" for k, v in sorted(design.parameters.items())),
        sources=" ".join(texts),
        files="\n".join(texts),
    )

    def solve(folder: Path) -> None:
        for name, text in {**texts, "proof.sby": script}.items():
            (folder / name).write_text(text)
        ready_yosys()
        started = time.monotonic()
        _launch(sby, solver, folder)
        (folder / "seconds").write_text(str(time.monotonic() - started))

    inputs = [*sby.keys, solver.key, script, *texts.values()]
    folder = cached(f"{design.top}-{mode}", inputs, solve)
    checked = _count(folder / "proof", design.top, "COVER" if covering else "ASSERT")
    return Run(checked, _failure(folder / "proof"), float((folder / "seconds").read_text()))


def _cover_options(proof: Proof) -> str:
    # The waveform of a deep cover takes longer to write than to find.
    deep = f"\nskip {proof.cover_from}\nvcd off" if proof.cover_from else ""
    return f"cover_assert off{deep}"


def _launch(sby: Sby, solver: Solver, folder: Path) -> None:
    (folder / "sitecustomize.py").write_text(_IN_ONE_GROUP)
    environment = {
        # The solver goes by its bare name.
        "PATH": _first_in("PATH", solver.program.path.parent),
        "PYTHONPATH": _first_in("PYTHONPATH", Path()),
        "MAKEFLAGS": "",
    }
    command = [str(sby.program.path), "-j", "1", *sby.options, "proof.sby"]
    log = run_tool(command, folder, environment, check=False, timeout=TIME_LIMIT_S).stdout
    if not any((folder / "proof" / status).exists() for status in ("PASS", "FAIL", "UNKNOWN")):
        errors = _ERROR.findall(log) or log.splitlines()[-9:]
        raise ToolError("\n  ".join(["SymbiYosys failed:", *errors]))


def _first_in(variable: str, folder: Path) -> str:
    return os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


def _failure(work: Path) -> str | None:
    if (work / "PASS").exists():
        return None
    log = (work / "logfile.txt").read_text()
    if unreached := _names(r"Unreached cover statement at", log):
        return f"cover not reached: {unreached}"
    # A failed base case is a run from reset. A failed induction step may start anywhere.
    if (work / "FAIL").exists():
        broken = _names(r"(?<!induction): ##.*Assert failed in", log)
        trace = max(work.glob("engine_0/trace*.vcd"), key=lambda path: "induct" not in path.name)
        return f"assertion fails: {broken}\n  trace: {shown(trace)}"
    trace = work / "engine_0" / "trace_induct.vcd"
    return f"not proved by induction: {_names('Assert failed in', log)}\n  trace: {shown(trace)}"


def _names(complaint: str, log: str) -> str:
    return ", ".join(dict.fromkeys(re.findall(rf"{complaint} \w+: (\S+)", log)))


def _count(work: Path, top: str, kind: str) -> int:
    cases = ElementTree.parse(work / "proof.xml").iterfind(f".//testcase[@type='{kind}']")
    return sum(case.get("location", "").startswith(f"{top}_props.sv:") for case in cases)
