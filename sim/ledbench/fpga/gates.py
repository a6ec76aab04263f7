"""A core's directed tests, run on its iCE40 netlist in place of its RTL."""

from dataclasses import replace

from ledbench.design import Design
from ledbench.fpga.boards import ICE40
from ledbench.fpga.tools import synthesize
from ledbench.paths import NATIVE, build_root
from ledbench.results import Result
from ledbench.runner import design_of, plan_jobs, run_job
from ledbench.simulators import Simulator
from ledbench.yosys import cell_library
from ledtb.bench import find_bench
from ledtb.job import Job
from ledtb.needs import require_to_run

SIMULATOR = Simulator("verilator")


def plan_gate_jobs(chip: str) -> list[Job]:
    """Every directed test, on each of its builds of the bare core."""
    require_to_run()
    bench = find_bench(chip)
    jobs = (
        replace(job, tests=tuple(test for test in job.tests if not bench.tests[test].random))
        for job in plan_jobs(bench, SIMULATOR, [1])
        if job.config in bench.core_configs
    )
    return [job for job in jobs if job.tests]


def gate_design(core: Design) -> Design:
    """The parameters are spent in synthesis."""
    # Verilator takes a vector whose bits feed each other for a loop, and is slow to settle it.
    finish = "opt_clean -purge; splitnets; write_verilog -noattr netlist.v"
    netlist = synthesize(core, ICE40, finish) / "netlist.v"
    cells = cell_library("ice40/cells_sim.v")
    return Design(core.top, (NATIVE / "gates.vlt", cells, netlist))


def run_gate_job(job: Job) -> list[Result]:
    folder = build_root() / "runs" / "gates" / job.chip / job.config
    return run_job(job, SIMULATOR, folder, gate_design(design_of(job)))
