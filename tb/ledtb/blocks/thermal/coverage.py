"""Both sides of both thermal thresholds."""

from ledmodels.trace import TEMPERATURE
from ledtb.coverage import SIDES, Coverage

GROUPS = {"thermal_trip": SIDES, "thermal_release": SIDES}


def sample(coverage: Coverage) -> None:
    if TEMPERATURE in coverage.changed:
        if coverage.before["thermal_o"]:
            coverage.hit_side(
                "thermal_release", coverage.now[TEMPERATURE], coverage.chip["t_release_c"]
            )
        else:
            coverage.hit_side("thermal_trip", coverage.now[TEMPERATURE], coverage.chip["t_trip_c"])
