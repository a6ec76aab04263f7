"""Reads the C++ that Verilator made of a design, and tells `native/` what it needs of it."""

import re
from pathlib import Path

_PORT = re.compile(r"VL_(IN|OUT)(?:8|16|64|W)?\(&(\w+),(\d+),(\d+)")
# What is never evaluated at a clock edge.
_NOT_LOGIC = re.compile(r"Vtop\.cpp|.*(__Slow|__Dpi)\.cpp")
_DEBUG_ONLY = re.compile(r"#ifdef VL_DEBUG\n.*?#endif", re.DOTALL)
# What `native/scheduler.h` may call, each with the words that show it to be there.
_SHORT_CUTS = {
    "HAS_EVAL": ("voidVtop___024root___eval(Vtop___024root*vlSelf){",),
    "HAS_INPUT_PHASE": (".__VicoFirstIteration=1U;", "Vtop___024root___eval_phase__ico(vlSelf)"),
    "HAS_TRIGGER_TEST": (
        "Vtop___024root___eval_phase__act(vlSelf)",
        "Vtop___024root___eval_phase__nba(vlSelf)",
        "Vtop___024root___trigger_anySet__act(.__VnbaTriggered)",
    ),
}


def ports_header(objects: Path) -> str:
    ports = _PORT.findall((objects / "Vtop.h").read_text())
    lines = []
    for direction in ("IN", "OUT"):
        entries = (
            f"X({name}, {int(msb) - int(lsb) + 1})"
            for way, name, msb, lsb in ports
            if way == direction
        )
        lines.append(" ".join([f"#define {direction}PUTS(X)", *entries]))
    code = _logic(objects)
    for name, words in _SHORT_CUTS.items():
        lines.append(f"#define {name} {all(word in code for word in words):d}")
    if last_level := _edge_detector(code):
        lines.append(f"#define CLOCK_LAST_SEEN {last_level}")
    return "\n".join([*lines, ""])


def _logic(objects: Path) -> str:
    """What runs at a clock edge, without spaces, casts or the name of `this`."""
    files = (file for file in sorted(objects.glob("*.cpp")) if not _NOT_LOGIC.fullmatch(file.name))
    code = _DEBUG_ONLY.sub("", "".join(file.read_text(errors="replace") for file in files))
    return re.sub(r"\s+|vlSelfRef|\(IData\)", "", code)


def _edge_detector(code: str) -> str | None:
    """The variable in which the design keeps the clock's last level, if a falling edge can do
    nothing but clear it: that is, if the clock is read only to detect its rising edge.

    Any other use leaves its name in the text, be it the other edge, a gate, a latch, an output or a
    waveform. So does C++ of another shape than is known here, which then only runs more slowly.
    """
    # Delays, and assertions that sample, have phases and schedulers of their own.
    phases = set(re.findall(r"___eval_phase__(\w+)\(", code))
    rise = re.search(r"\(\(\.((?:\w+__DOT__)?clk_i)\)&\(~\(\.(__Vtrigprevexpr_\w+)\)\)\)", code)
    if not rise or phases - {"ico"} != {"act", "nba"} or re.search(r"__V\w*Sched", code):
        return None
    clock, last_level = rise.groups()
    for use in (rise[0], f".{last_level}=.{clock};", f".{clock}=.clk_i;"):
        code = code.replace(use, "")
    return None if re.search(rf"\b(clk_i|{clock}|{last_level})\b", code) else last_level
