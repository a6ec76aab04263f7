"""The clocked cores on Icarus, idle and lit, against the released RTL in the same plain bench."""

from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from ledbench.benchmarks.figure import Figure, cpu_seconds, medians
from ledbench.benchmarks.released import released_tree
from ledbench.errors import ToolError
from ledbench.paths import rtl_root
from ledbench.process import find_tool, run_tool
from ledbench.simulators import GET_ICARUS
from ledmodels.registry import find_chip
from ledmodels.trace import RESET

CYCLES = 100_000
"""Spent in the state. The time is the whole process's, so the way into the state counts too."""
CYCLES_PER_US = 48


class Lighting(NamedTuple):
    """How a host lights a core's LEDs, and what the datasheet then gives the first one."""

    pins: str
    lit_after_us: int
    ua: range


LIGHTING = {
    # The high that wakes it gives 20 mA.
    "sth4156": Lighting("en_set_i = 1;", 110, range(20_000, 20_001)),
    # A wake, then instruction 10 with data 1: every channel at 20 mA.
    "ap3156": Lighting(
        """sdi_i = 1;
        #(140 * Us) repeat (10) begin #Us sdi_i = 0; #Us sdi_i = 1; end
        #(140 * Us) sdi_i = 0; #Us sdi_i = 1;""",
        450,
        range(20_000, 20_001),
    ),
    # Half of 20.1 mA. The pin runs at 20 kHz throughout, so the core never rests.
    "ktd3156": Lighting("forever #(25 * Us) pwm_i = !pwm_i;", 200, range(10_000, 10_100)),
    # 2AH and 58H: the A group on, at ten steps of 2 mA.
    "sm8133b": Lighting(
        """for (int n = 15; n >= 0; n--) begin
          #Us {en_i, sda_i} = {1'b1, 1'(16'h2a58 >> n)};
          #Us sck_i = 1;
          #Us sck_i = 0;
          if (n % 8 == 0) #Us en_i = 0;
        end""",
        1400,
        range(20_000, 20_001),
    ),
}

# A cycle is two units of time. The pins change as the clock falls.
_BENCH = """\
module bench;
  localparam int Us = 2 * {cycles_per_us};
  logic clk_i, {declarations};

  {top} u_core (.clk_i, {connections});

  always begin
    #1 clk_i = 1;
    #1 clk_i = 0;
  end

  initial begin
    #2 rst_ni = 0;
    #2 rst_ni = 1;
    #Us {pins};
  end

  initial begin
    #({settle_us} * Us) $display("%0d", u_core.led_ua_o[17:0]);
    fork
      @(u_core.led_ua_o) $display("changed");
      #(2 * {cycles}) $finish(0);
    join
  end
endmodule
"""


def measure(folder: Path, repeats: int) -> list[Figure]:
    trees = {"today": rtl_root(), "released": released_tree(folder) / "rtl"}
    ratios: dict[str, float] = {}
    rates: dict[str, float] = {}
    for chip in LIGHTING:
        for state in ("idle", "awake"):
            case = f"{chip}_{state}"
            today, released = medians(
                repeats,
                *(stopwatch(chip, state, rtl, folder / case / name) for name, rtl in trees.items()),
            )
            ratios[case] = released / today
            cycles = CYCLES + CYCLES_PER_US * _stimulus(chip, state).lit_after_us
            rates |= {f"{case}_hz": cycles / today, f"{case}_released_hz": cycles / released}
    mean = geometric_mean(ratios.values())
    return [
        Figure("icarus_vs_released", mean, at_least=2, parts=ratios | rates),
        Figure("icarus_worst_vs_released", min(ratios.values()), at_least=1, parts=ratios),
    ]


def stopwatch(
    chip: str, state: str, rtl: Path, folder: Path, cycles: int = CYCLES
) -> Callable[[], float]:
    """Compiles one case. Each call then runs it, and fails unless the LEDs stay in that state."""
    stimulus, board = _stimulus(chip, state), find_chip(chip)()
    idle, pins = board.idle(), [RESET, *board.pins.values()]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "bench.sv").write_text(
        _BENCH.format(
            top=chip,
            declarations=", ".join(f"{pin} = {idle[pin]}" for pin in pins),
            connections=", ".join(
                f".{port}({port if port in pins else level})" for port, level in idle.items()
            ),
            pins=stimulus.pins,
            settle_us=stimulus.lit_after_us,
            cycles=cycles,
            cycles_per_us=CYCLES_PER_US,
        )
    )
    sources = [*rtl.resolve().glob("common/*.sv"), *rtl.resolve().glob(f"{chip}/*.sv")]
    sources.sort(key=lambda path: (not path.stem.endswith("_pkg"), path))
    iverilog = find_tool("iverilog", GET_ICARUS)
    run_tool([iverilog, "-g2012", "-s", "bench", "-o", "bench.vvp", *sources, "bench.sv"], folder)

    def run() -> None:
        shown = run_tool([find_tool("vvp", GET_ICARUS), "-n", "bench.vvp"], folder).stdout.strip()
        if not (shown.isdigit() and int(shown) in stimulus.ua):
            raise ToolError(f"the {chip} of {rtl} is not {state}: its first LED, in uA: {shown!r}")

    return lambda: cpu_seconds(run)


def _stimulus(chip: str, state: str) -> Lighting:
    return LIGHTING[chip] if state == "awake" else Lighting("", 1, range(1))
