module led_on_delay_props #(
    parameter int CYCLES = 1
) (
    input wire clk_i, rst_ni, on_i, on_o
);

  int unsigned on_for;

  run_length #(CYCLES) u_on_for (.*, .holds_i(on_i), .cycles_o(on_for));

  always_comb begin
    on_once_it_has_lasted : assert (on_o == (on_for == CYCLES));
    timer_in_step : assert (int'($signed(led_on_delay.count_q)) == CYCLES - 1 - int'(on_for));
  end

  always_ff @(posedge clk_i) if (rst_ni && $past(rst_ni)) on_then_off : cover ($fell(on_o));

endmodule

bind led_on_delay led_on_delay_props #(CYCLES) props (.*);
