"""Correct designs pass and buggy ones fail, in whatever style they are written."""

from functools import partial

import pytest

from ledbench.conform import shrink
from ledbench.design import sources_of

slow = partial(pytest.param, marks=pytest.mark.slow)


def failures(verdict):
    return {
        t["name"]: t["failure"] or t["reason"]
        for t in verdict["testpoints"]
        if t["result"] == "failed"
    }


def test_a_correct_design_passes_at_both_ends_of_its_timeouts(conform, design, corner):
    status, verdict = conform(*design.arguments(corner))
    assert (status, failures(verdict)) == (0, {})
    assert verdict["passed"] >= 5
    assert verdict["skipped"] == 0 or design.name == "small"


def test_a_planted_bug_fails_on_a_fact(conform, design, bug, tmp_path, monkeypatch, lasting_copy):
    monkeypatch.setattr(shrink, "TRIALS", 0)
    root = lasting_copy(design.with_bug(bug["old"], bug["new"], tmp_path))
    status, verdict = conform(*design.arguments(root=root), "--test", bug["fails"])
    assert status == 1
    assert verdict["testpoints"][0]["failure"]["assumed"] is False


# The two with long timeouts run at their slowest clocks; `make bench` runs all five at 48 MHz.
@pytest.mark.parametrize(
    ("chip", "parameters"),
    [
        slow("sth4156", ["CLK_HZ=40000000", "T_LAT_US=75", "T_OFF_US=500"]),
        slow("ap3156", ["CLK_HZ=44236800", "T_SEP_US=256", "T_OFF_US=50"]),
        ("stp16cpc26", ["TABLE7_LITERAL=0"]),
        slow("ktd3156", ["CLK_HZ=12000000", "R_ISET_OHM=35500"]),
        slow("sm8133b", ["CLK_HZ=3000000"]),
    ],
)
def test_our_cores_pass_every_testpoint_and_keep_every_assumption(conform, chip, parameters):
    flags = [f"--param={parameter}" for parameter in parameters]
    status, verdict = conform(chip, *sources_of(chip), "--top", chip, "--strict", *flags)
    assert (status, failures(verdict), verdict["skipped"]) == (0, {}, 0)


@pytest.mark.icarus
@pytest.mark.parametrize(
    ("chip", "name", "tests"),
    [
        ("sth4156", "small", ["first_wake"]),
        ("sth4156", "full", ["first_wake"]),
        ("ap3156", "small", ["soft_reset"]),
        ("ap3156", "full", ["defaults"]),
        ("stp16cpc26", "small", []),
        ("sm8133b", "small", ["current_table", "resetb"]),
        ("ktd3156", "small", ["dimming_in_mode_1"]),
    ],
)
def test_correct_designs_pass_on_icarus(conform, designs, chip, name, tests):
    only = [f"--test={test}" for test in tests]
    status, verdict = conform(*designs(chip, name).arguments(), "--sim=icarus", *only)
    assert (status, failures(verdict)) == (0, {})
    assert verdict["passed"] >= max(len(tests), 1)


@pytest.mark.parametrize(
    ("name", "order", "sdo"), [("small", "OUT0", "16th"), ("full", "OUT15", "17th")]
)
def test_the_report_says_which_bit_order(conform, designs, name, order, sdo):
    _, verdict = conform(*designs("stp16cpc26", name).arguments(), "--test=latch_holds")
    assert order in verdict["choices"]["bit order"]
    assert sdo in verdict["choices"]["SDO"]


@pytest.mark.parametrize(("t_off_us", "status"), [(20_000, 0), (21_000, 1)])
def test_a_ktd3156_that_shows_only_its_mean_is_held_to_t_off(conform, tmp_path, t_off_us, status):
    source = tmp_path / "mean.v"
    source.write_text(f"""
        module mean (input clk_i, pwm_i, output reg [17:0] mean_ua_o = 0);
          reg before_ = 0;
          integer period = 0, high = 0, quiet = 0;
          always @(posedge clk_i) begin
            before_ <= pwm_i;
            period <= period + 1;
            high <= high + pwm_i;
            quiet <= pwm_i == before_ ? quiet + 1 : 0;
            if (pwm_i && !before_) begin
              if (quiet < 10 * 10_000) mean_ua_o <= 64'd20094 * high / period;
              {{period, high}} <= {{32'd1, 32'd1}};
            end else if (quiet == 10 * {t_off_us}) mean_ua_o <= pwm_i ? 20094 : 0;
          end
        endmodule""")
    arguments = ["ktd3156", source, "--top=mean", "--clock=10MHz", "--test=shutdown"]
    assert conform(*arguments)[0] == status
