"""The boards, and how each family's tools are called."""

from dataclasses import dataclass
from pathlib import Path

from ledbench.paths import rtl_root
from ledmodels.errors import unknown


@dataclass(frozen=True)
class Family:
    name: str
    logic_cell: str
    """What nextpnr calls a LUT with its carry."""
    pin_format: str
    layout_flag: str
    packer: str
    packer_package: str
    """Debian's."""
    suffix: str


@dataclass(frozen=True)
class Target:
    name: str
    part: str
    family: Family
    top: str
    clock_hz: int
    """What the top's PLL makes."""
    device_flags: tuple[str, ...]
    loader_name: str
    """The board's name in openFPGALoader."""
    loads_flash: bool = False
    """If not, it loads the FPGA's SRAM."""

    @property
    def pin_file(self) -> Path:
        return rtl_root() / "fpga" / f"{self.top}.{self.family.pin_format}"


ICE40 = Family("ice40", "ICESTORM_LC", "pcf", "--asc", "icepack", "fpga-icestorm", "bin")
ECP5 = Family("ecp5", "TRELLIS_COMB", "lpf", "--textcfg", "ecppack", "fpga-trellis", "bit")


def _ulx3s(name: str, size: int) -> Target:
    flags = (f"--{size}k", "--package", "CABGA381")
    return Target(name, f"LFE5U-{size}F", ECP5, "ulx3s", 50_000_000, flags, "ulx3s")


# Clock enables would take the last global nets, and leave a pin's clock with the skew of wiring.
_UP5K = ("--up5k", "--package", "sg48", "--no-promote-ce")
TARGETS = (
    Target(
        "icebreaker",
        "iCE40UP5K",
        ICE40,
        "icebreaker",
        40_500_000,
        _UP5K,
        "ice40_generic",
        loads_flash=True,
    ),
    _ulx3s("ulx3s", 85),
    *(_ulx3s(f"ulx3s-{size}f", size) for size in (12, 25, 45)),
)


def find_board(name: str) -> Target:
    for target in TARGETS:
        if target.name == name.lower():
            return target
    raise unknown("board", name, (target.name for target in TARGETS))
