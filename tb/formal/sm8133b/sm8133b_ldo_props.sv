module sm8133b_ldo_props #(
    parameter int DETECT_CYCLES = 1,
    parameter int RETRY_CYCLES  = 1
) (
    input wire clk_i, rst_ni, enable_i, clear_i, overcurrent, overcurrent_q, was_on_q, on_o, tripped_o,
    input wire [3:0] strikes_o
);

  int unsigned overloaded_for, clean_for, waiting_for;
  wire stopped = strikes_o == 12;
  wire overloaded = on_o && overcurrent, clean = on_o && !overcurrent;
  wire waiting = tripped_o && !stopped;

  run_length #(DETECT_CYCLES) u_overloaded (.*, .holds_i(overloaded), .cycles_o(overloaded_for));
  run_length #(DETECT_CYCLES) u_clean (.*, .holds_i(clean), .cycles_o(clean_for));
  run_length #(RETRY_CYCLES) u_waiting (.*, .holds_i(waiting), .cycles_o(waiting_for));

  always_comb begin
    if (tripped_o) off_while_tripped : assert (!on_o);
    count_never_wraps : assert (strikes_o <= 12);
    if (stopped) off_at_the_twelfth : assert (tripped_o && !on_o);
    load_in_step : assert ({overloaded_for != 0, clean_for != 0} == {was_on_q && overcurrent_q, was_on_q && !overcurrent_q});
    if (was_on_q && DETECT_CYCLES > 1)
      load_timer_in_step : assert (sm8133b_ldo.u_load.props.held + 1 == (overcurrent_q ? overloaded_for : clean_for));
    retry_timer_in_step : assert (sm8133b_ldo.u_retry.props.held == waiting_for);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      on_if_enabled_and_not_tripped : assert (on_o == ($past(enable_i) && !tripped_o));

      if ($past(clear_i)) a_reset_releases : assert (!tripped_o && strikes_o == 0);
      else if ($past(stopped)) final_stop_holds_until_reset : assert (stopped && !on_o);
      else if ($past(overloaded && overloaded_for == DETECT_CYCLES - 1))
        trips_on_its_cycle : assert (tripped_o && strikes_o == $past(strikes_o) + 1);
      else if ($past(waiting && waiting_for == RETRY_CYCLES - 1))
        restarts_on_its_cycle : assert (!tripped_o && $stable(strikes_o));
      else if ($past(clean && clean_for == DETECT_CYCLES - 1))
        a_restart_that_holds_clears_the_count : assert (!tripped_o && strikes_o == 0);
      else and_on_no_other : assert ($stable({tripped_o, strikes_o}));

      stays_stopped_with_the_load_gone : cover ($past(stopped) && stopped && enable_i && !overcurrent);
      released : cover ($past(stopped) && on_o);
      count_cleared : cover ($past(strikes_o == 11 && !clear_i) && strikes_o == 0);
    end
  end

endmodule

bind sm8133b_ldo sm8133b_ldo_props #(DETECT_CYCLES, RETRY_CYCLES) props (.*);
