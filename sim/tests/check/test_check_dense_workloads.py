"""The benchmarks' captures hold the traffic that they claim to, in every format."""

import pytest

from ledbench.benchmarks.capture_files import write_csv, write_session, write_vcd
from ledbench.benchmarks.dense_speed import WORKLOADS

FRAMES = 40


@pytest.mark.parametrize("name", WORKLOADS)
def test_a_workload_is_clean_or_wrong_in_every_frame(name, ledbench_check, tmp_path):
    traffic, counts = WORKLOADS[name][0](FRAMES), set()
    for write in (write_session, write_vcd, write_csv):
        write(traffic, path := tmp_path / write.__name__)
        run = ledbench_check(traffic.chip, path, "--json", *traffic.flags)
        counts.add(len(run["violations"]))
    (count,) = counts
    assert count == 0 if traffic.legal else count >= FRAMES
    assert len(traffic) >= 2 * FRAMES
