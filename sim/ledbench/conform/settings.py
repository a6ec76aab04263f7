"""The clock and the board that a design is judged with: from flags, or from its parameters."""

from collections.abc import Iterator, Sequence

from ledbench.check.settings import configure
from ledbench.conform.elaborate import Elaborated
from ledbench.conform.wiring import Wiring
from ledbench.conform.wrapper import keeps_delays
from ledmodels import InputError
from ledmodels.chip import DEFAULT_CLOCK_HZ
from ledmodels.pin_syntax import canonical
from ledmodels.quantity import parse_quantity
from ledmodels.units import format_frequency
from ledtb.conformance.job import Job
from ledtb.conformance.suite import CLOCK, Suite

CLOCK_PARAMETER = "CLK_HZ"
CLOCK_RANGE_HZ = (1e3, 2e9)


def job_for(
    suite: Suite,
    found: Elaborated,
    wiring: Wiring,
    clock: str | None,
    board: Sequence[str],
    seed: int,
) -> Job:
    """With no testpoint yet. A design with no clock has no use for `clock`."""
    return Job(
        suite.chip_type.name,
        _board(suite, found, board),
        _clock_hz(clock, found) if wiring.has(CLOCK) else 0,
        sorted({link.core for link in wiring.inputs}),
        [port for port in suite.outputs if wiring.has(port)],
        seed,
        chosen={},
    )


def notes(job: Job, found: Elaborated, wiring: Wiring) -> Iterator[str]:
    """What the user should know before they trust the verdict."""
    if wiring.not_judged:
        yield f"not judged: {', '.join(wiring.not_judged)}"
    if fixed := [name for name in job.suite.board if f"{name}_i" not in job.inputs]:
        yield "board: " + ", ".join(f"{name}={job.settings[name]}" for name in fixed)
    own = found.parameters.get(CLOCK_PARAMETER)
    if job.hz and own and round(own) != job.hz:
        yield f"note: its {CLOCK_PARAMETER} is {own:.0f}, not {job.hz}; --param sets it"
    if found.delays_falls_apart and keeps_delays(found, wiring):
        yield "note: Verilator gets #(rise, fall) wrong; --sim icarus does not"
    if found.delays_assignments and not keeps_delays(found, wiring):
        yield "note: the delays in its assignments are left out; --sim icarus keeps them"


def _clock_hz(text: str | None, found: Elaborated) -> int:
    own = found.parameters.get(CLOCK_PARAMETER)
    hz = parse_quantity(text, "Hz") if text else own or DEFAULT_CLOCK_HZ
    if not CLOCK_RANGE_HZ[0] <= hz <= CLOCK_RANGE_HZ[1]:
        limits = " to ".join(map(format_frequency, CLOCK_RANGE_HZ))
        raise InputError(f"a clock of {hz:g} Hz is outside {limits}; give one as --clock 48MHz")
    return round(hz)


def _board(suite: Suite, found: Elaborated, texts: Sequence[str]) -> dict[str, int]:
    """From `--set`, or else from a parameter that is named as our core's."""
    named = [canonical(text.partition("=")[0]) for text in texts]
    if others := [name for name in named if name not in suite.board]:
        raise InputError(
            f"--set {others[0]}: any legal part passes, so only the board can be set "
            f"({', '.join(suite.board) or 'nothing, for this chip'}); the design takes --param"
        )
    own = {name: found.parameters.get(parameter or "") for name, parameter in suite.board.items()}
    settings = {name: round(value) for name, value in own.items() if value and name not in named}
    return suite.chip_type(**configure(suite.chip_type, texts).settings | settings).settings
