"""Every table entry on each group, every address, and the counts that mean nothing."""

from ledtb.blocks.power_stage import coverage as power_stage
from ledtb.blocks.pulse_count import coverage as pulse_count
from ledtb.blocks.thermal import coverage as thermal
from ledtb.coverage import Coverage

DATA = range(1, 17)
SCALES = {1: "20ma", 2: "30ma", 3: "15ma"}


class Sth4156Coverage(Coverage):
    groups = {
        **{f"{group}_{scale}": DATA for group in ("main", "sub") for scale in SCALES.values()},
        "low_current": DATA,
        "written": range(1, 6),
        "undefined": ("address", "max_current"),
        **pulse_count.GROUPS,
        **power_stage.GROUPS,
        **thermal.GROUPS,
    }

    def sample(self) -> None:
        for block in (pulse_count, power_stage, thermal):
            block.sample(self)
        if self.fell("edges_o") and not self.now["shutdown_o"]:
            self._sample_burst(self.before["edges_o"])

    def _sample_burst(self, edges: int) -> None:
        now = self.now
        if edges > 21:
            self.hit("undefined", "address")
        elif edges <= 16 and now["address_o"] == 4 and edges > 4:
            self.hit("undefined", "max_current")
        elif edges <= 16:
            self.hit("written", now["address_o"])
        # An entry counts only while the sinks show it.
        if now["ready_o"] and not (now["unused_i"] or now["disabled_o"]):
            if scale := SCALES.get(now["scale_o"]):
                self.hit(f"main_{scale}", now["main_code_o"])
                self.hit(f"sub_{scale}", now["sub_code_o"])
            else:
                self.hit("low_current", now["low_code_o"])
