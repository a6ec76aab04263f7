"""Runs one testpoint against the wrapped design, in a simulator process of its own."""

from dataclasses import replace
from pathlib import Path

from ledbench.design import Design
from ledbench.errors import ToolError
from ledbench.paths import shown
from ledbench.process import run_tool
from ledbench.simulators import WAVES_FILES, Simulator
from ledmodels import Clock
from ledtb.conformance.job import JOB_VARIABLE, Job, Report

# A run that is slower than this has hung, as in a loop with no delay.
START_S, SLOWEST_CYCLES_A_SECOND = 30, {"verilator": 50_000, "icarus": 1_000}
LOG_LINES = 6


def cycles_of(job: Job) -> int:
    """At the most."""
    return Clock(job.hz).cycles(job.script().duration)


class Runner:
    def __init__(self, design: Design, simulator: Simulator, hz: int, folder: Path) -> None:
        """Builds the design."""
        self.simulator = simulator
        self._folder = folder
        self._command = [*simulator.command(design, Clock(hz)), "+every_edge"]
        self._environment = simulator.environment(design, "ledtb.conformance.entry")

    def waves_of(self, test: str) -> Path:
        return (self._folder / test).with_suffix(Path(WAVES_FILES[self.simulator.name]).suffix)

    def run(self, job: Job) -> Report:
        log, report = (self._folder / f"{job.test}.{kind}" for kind in ("log", "json"))
        report.unlink(missing_ok=True)
        environment = self._environment | {
            JOB_VARIABLE: replace(job, report_file=str(report)).dumps(),
            "COCOTB_RESULTS_FILE": str(self._folder / f"{job.test}.cocotb.xml"),
            # Then what the log holds is what the design or the simulator said.
            "COCOTB_LOG_LEVEL": "WARNING",
            "GPI_LOG_LEVEL": "ERROR",
        }
        command = [*self._command, f"+file_of_waves={self.waves_of(job.test)}"]
        # A design with no clock port may have an oscillator of its own.
        cycles = job.clock.cycles(job.script().duration)
        limit = START_S + cycles // SLOWEST_CYCLES_A_SECOND[self.simulator.name]
        try:
            # In the user's folder, where a `$readmemh` finds its file.
            finished = run_tool(command, Path.cwd(), environment, False, limit)
            output, clean = finished.stdout, finished.returncode == 0
        except ToolError as error:
            output, clean = f"{error}: is there a loop with no delay in it?", False
        log.write_text(output)
        if report.exists() and clean:
            return Report.loads(report.read_text())
        said = "".join(f"\n    {line}" for line in output.strip().splitlines()[:LOG_LINES])
        return Report(trouble=f"the simulation stopped early ({shown(log)}):{said}")
