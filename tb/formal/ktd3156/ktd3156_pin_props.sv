module ktd3156_pin_props #(
    parameter int GLITCH_CYCLES = 1,
    parameter int OFF_CYCLES    = 1
) (
    input wire clk_i, rst_ni, pwm_i, level_o, awake_o, off_o
);

  int unsigned differs_for, low_for;
  wire differs = pwm_i != level_o;
  wire lasted = differs && differs_for == GLITCH_CYCLES - 1;

  run_length #(GLITCH_CYCLES) u_differs_for (.*, .holds_i(differs && !lasted), .cycles_o(differs_for));
  run_length #(OFF_CYCLES) u_low_for (.*, .holds_i(awake_o && !level_o), .cycles_o(low_for));

  always_comb begin
    shuts_down_on_its_cycle : assert (off_o == (awake_o && !level_o && low_for == OFF_CYCLES - 1));
    filter_in_step : assert (ktd3156_pin.u_filter.props.held == differs_for);
    off_timer_in_step : assert (ktd3156_pin.u_off.props.held == low_for);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      only_a_whole_pulse_passes : assert ($changed(level_o) == $past(lasted));

      if ($past(level_o)) a_high_wakes : assert (awake_o);
      else if ($past(off_o)) a_long_low_shuts_down : assert (!awake_o);
      else nothing_else_does : assert ($stable(awake_o));

      drops_a_glitch : cover (differs_for != 0 && !differs);
      shuts_down : cover ($fell(awake_o));
    end
  end

endmodule

bind ktd3156_pin ktd3156_pin_props #(GLITCH_CYCLES, OFF_CYCLES) props (.*);
