"""The datasheet figures that tell one pulse-count interface from another."""

from dataclasses import dataclass

from ledmodels.chip import Parameter
from ledmodels.units import US


@dataclass(frozen=True)
class Wire:
    label: str
    port: str
    counts_rising: bool
    low_min: int
    high_min: int
    level_max: int
    """The longest high or low inside a burst."""
    timeout_max: int
    """By this time every part has latched (high) or shut down (low)."""
    latch_setting: str
    count_max: int
    """Where the core's counter saturates."""
    prefixes: range
    """The counts that name a register and are followed by data."""

    def timeout_parameters(self, default_us: int) -> dict[str, Parameter]:
        """Only a maximum is given, so a timeout may lie anywhere above the longest legal level."""
        timeout = Parameter(default_us, self.level_max // US, self.timeout_max // US)
        return {self.latch_setting: timeout, "t_off_us": timeout}
