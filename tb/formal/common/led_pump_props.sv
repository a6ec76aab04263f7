module led_pump_props #(
    parameter int STEP_CYCLES = 1,
    parameter int TOP_MODE    = 2
) (
    input wire clk_i, rst_ni, starved_i, restart_i, lasted_o,
    input wire [1:0] mode_o
);

  int unsigned starved_for;
  wire starving = starved_i && !restart_i;
  wire due = starving && starved_for == STEP_CYCLES - 1;

  run_length #(STEP_CYCLES) u_starved_for (.*, .holds_i(starving && !due), .cycles_o(starved_for));

  always_comb begin
    never_past_the_top : assert (mode_o <= TOP_MODE);
    lasts_a_whole_step : assert (lasted_o == due);
    timer_in_step : assert (led_pump.u_dropout.props.held == starved_for);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if ($past(restart_i)) restarts_at_1x : assert (mode_o == 0);
      else if ($past(due && mode_o < TOP_MODE)) steps_up : assert (mode_o == $past(mode_o) + 1);
      else holds : assert ($stable(mode_o));

      starves_at_the_top : cover (lasted_o && mode_o == TOP_MODE);
      restarts_from_the_top : cover ($past(mode_o) == TOP_MODE && mode_o == 0);
    end
  end

endmodule

bind led_pump led_pump_props #(STEP_CYCLES, TOP_MODE) props (.*);
