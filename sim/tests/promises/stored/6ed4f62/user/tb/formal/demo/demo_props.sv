module demo_props #(
    parameter int CLK_HZ  = 0,
    parameter int T_SS_US = 0
) (
    input wire clk_i, rst_ni, enabled,
    input wire [17:0] led_ua_o
);

  localparam int Cycles = led_pkg::cycles(T_SS_US, CLK_HZ);

  int unsigned enabled_for;
  run_length #(Cycles) u_enabled_for (.*, .holds_i(enabled), .cycles_o(enabled_for));

  always_comb timer_in_step : assert (demo.u_soft_start.props.on_for == enabled_for);

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      lit_after_the_soft_start : assert (led_ua_o == ($past(enabled_for) == Cycles ? 10_000 : 0));
      lit_then_dark : cover ($past(led_ua_o) != 0 && led_ua_o == 0);
    end
  end

endmodule

bind demo demo_props #(CLK_HZ, T_SS_US) props (.*);
