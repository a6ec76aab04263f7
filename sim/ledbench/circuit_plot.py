"""Draws a board over its chip's whole supply range."""

from dataclasses import replace
from pathlib import Path

from ledbench.errors import ToolError
from ledbench.files import draft_of
from ledmodels.circuit import Circuit, OperatingPoint, PumpCircuit
from ledmodels.circuit.board import Milliamperes
from ledmodels.circuit.values import values_of
from ledmodels.errors import unknown

FORMATS = (".png", ".svg", ".pdf")
STEPS = 400


def _sweep(board: Circuit, ma: Milliamperes) -> dict[float, OperatingPoint]:
    """The settled point at each supply voltage, as if the board were switched on there."""
    span = values_of(board)["battery_v"].range
    assert span
    volts = (span.low + (span.high - span.low) * step / STEPS for step in range(STEPS + 1))
    return {v: replace(board, battery_v=v).settle(ma) for v in volts}


def plot_battery_range(board: Circuit, ma: Milliamperes, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in FORMATS:
        raise unknown("plot format", suffix, FORMATS)
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ToolError("--plot needs the extra 'plot': pip install matplotlib") from None

    swept = _sweep(board, ma)
    volts, points = list(swept), swept.values()
    curves = {
        "efficiency (%)": [100 * point.efficiency for point in points],
        "total current (mA)": [sum(point.led_ua) / 1000 for point in points],
        "die temperature (°C)": [point.die_c for point in points],
    }
    if isinstance(board, PumpCircuit):
        curves = {"pump mode": [point.pump_mode or 0 for point in points], **curves}
    bands = {
        ("fault", "tab:orange"): [bool(point.faults) for point in points],
        ("rating exceeded", "tab:red"): [bool(point.exceeded) for point in points],
    }

    figure = Figure(figsize=(7.5, 1 + 1.7 * len(curves)), layout="constrained")
    panels = dict(zip(curves, figure.subplots(len(curves), sharex=True), strict=True))
    for name, panel in panels.items():
        panel.plot(volts, curves[name])
        panel.axvline(board.battery_v, color="0.3", linestyle=":", label="this board")
        for (label, color), where in bands.items():
            if any(where):
                style = {"color": color, "alpha": 0.15, "linewidth": 0, "label": label}
                panel.fill_between(
                    volts, 0, 1, where, transform=panel.get_xaxis_transform(), **style
                )
        panel.set(ylabel=name, xlim=(volts[0], volts[-1]))
        panel.grid(alpha=0.3)
    panel.set_xlabel(f"{values_of(board)['battery_v'].what} (V)")
    panels["efficiency (%)"].set_ylim(0, 100)
    panels["total current (mA)"].set_ylim(0, 1.1 * max(curves["total current (mA)"]) or 1)
    hottest_c = min(max(point.die_c for point in points), board.thermal_shutdown_c)
    panels["die temperature (°C)"].set_ylim(board.ambient_c, hottest_c + 5)
    if isinstance(board, PumpCircuit):
        panels["pump mode"].set_yticks(board.modes, [mode.label for mode in board.modes])
        panels["pump mode"].set_ylim(-0.3, len(board.modes) - 0.7)
    figure.suptitle(f"{board.title}: first-order model, {board.ambient_c:g} °C ambient")
    figure.legend(*panel.get_legend_handles_labels(), loc="outside lower center", ncols=3)

    with draft_of(path) as draft:
        figure.savefig(draft, dpi=120)
