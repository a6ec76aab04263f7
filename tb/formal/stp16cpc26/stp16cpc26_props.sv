// A step is any instant at which an input changes: both clocks, LE and OE are free.
// led_thermal_props times thermal_o to the cycle.
module stp16cpc26_props #(
    parameter int TABLE7_LITERAL = 0,
    parameter int T_TRIP_C       = 0,
    parameter int T_RELEASE_C    = 0
) (
    input wire clk_i, rst_ni, sclk_i, sdi_i, le_i, oe_ni, sdo_o, thermal_o,
    input wire [15:0] out_o, shift_o, latch_o
);

  wire was_running, was_clk, was_sclk, was_sdi, was_sdo, was_hot;
  wire [15:0] was_out, was_shift, was_latch;

  previous_step #(54) u_was (
      .now_i({rst_ni, clk_i, sclk_i, sdi_i, sdo_o, thermal_o, out_o, shift_o, latch_o}),
      .was_o({was_running, was_clk, was_sclk, was_sdi, was_sdo, was_hot, was_out, was_shift, was_latch})
  );

  wire sclk_rose = sclk_i && !was_sclk;
  wire [16:0] shifted = TABLE7_LITERAL ? {was_sdi, was_shift} : {was_shift[14:0], was_sdi, was_shift[14]};

  always_comb begin
    thresholds_as_set : assert (stp16cpc26.u_thermal.TRIP_C == T_TRIP_C &&
        stp16cpc26.u_thermal.RELEASE_C == T_RELEASE_C && stp16cpc26.u_thermal.hot_o == thermal_o);

    if (oe_ni) dark_while_disabled : assert (out_o == 0);
    if (thermal_o) dark_while_hot : assert (out_o == 0);
    if (!oe_ni && !thermal_o) otherwise_shows_the_latch : assert (out_o == latch_o);
    if (le_i) latch_is_transparent : assert (latch_o == shift_o);

    if (!rst_ni) begin
      reset_clears_all : assert ({out_o, sdo_o, shift_o, latch_o, thermal_o} == 0);
    end else if (was_running) begin
      if (sclk_rose) a_rising_clk_shifts_by_one : assert ({shift_o, sdo_o} == shifted);
      else nothing_else_shifts : assert ({shift_o, sdo_o} == {was_shift, was_sdo});
      if (!le_i) latch_holds_while_le_is_low : assert (latch_o == was_latch);
      if (!clk_i || was_clk) heat_acts_on_a_clock_edge : assert (thermal_o == was_hot);

      a_bit_leaves_by_sdo : cover (sdo_o && !was_sdo);
      outputs_follow_a_shift : cover (sclk_rose && was_out != 0 && out_o != 0 && out_o != was_out);
      outputs_hold_through_a_shift : cover (shift_o != was_shift && out_o != 0 && !le_i);
      oe_cuts_the_current : cover (oe_ni && was_out != 0);
      heat_cuts_the_current : cover (thermal_o && !oe_ni && was_out != 0);
      the_word_returns_on_cooling : cover (was_hot && out_o != 0 && !le_i);
    end else begin
      reset_leaves_the_latch_clear : assert (le_i || latch_o == 0);
    end
  end

endmodule

bind stp16cpc26 stp16cpc26_props #(TABLE7_LITERAL, T_TRIP_C, T_RELEASE_C) props (.*);
