module led_burst_props #(
    parameter int CLK_HZ       = 0,
    parameter int LATCH_US     = 0,
    parameter int OFF_US       = 0,
    parameter int LEVEL_MAX_US = 0,
    parameter int RISING       = 1,
    parameter int WIDTH        = 1
) (
    input wire clk_i, rst_ni, pin_i, high, high_q, timing_q, awake_o, latch_o, off_o,
    input wire [WIDTH-1:0] edges_o
);

  // The fewest samples of a level that long, or one more than the most if it is still legal.
  function automatic int samples(longint us);
    return us == LEVEL_MAX_US ? (us * CLK_HZ - 1) / 1_000_000 + 2 : us * CLK_HZ / 1_000_000;
  endfunction

  localparam int Latch = samples(LATCH_US), Off = samples(OFF_US);

  int unsigned high_for, low_for;

  run_length #(Latch) u_high_for (.*, .holds_i(high), .cycles_o(high_for));
  run_length #(Off) u_low_for (.*, .holds_i(awake_o && !high), .cycles_o(low_for));

  wire counts = RISING != 0 ? high && high_for == 0 : !high && high_for != 0;
  wire signed [31:0] left = high_q ? Latch - high_for : Off - low_for;

  always_comb begin
    latches_on_its_cycle : assert (latch_o == (high && high_for == Latch - 1));
    shuts_down_on_its_cycle : assert (off_o == (awake_o && !high && low_for == Off - 1));
    if (!awake_o) no_edges_asleep : assert (edges_o == 0);
    if (RISING != 0 && Latch > 1 && high_for inside {[1 : Latch - 1]})
      no_empty_burst : assert (edges_o != 0);

    level_in_step : assert (high_q == (high_for != 0) && !(high_q && low_for != 0));
    awake_in_step : assert (awake_o == (high_q || timing_q));
    timing_in_step : assert (timing_q == (high_q ? high_for < Latch : low_for inside {[1 : Off - 1]}));
    if (timing_q) timer_in_step : assert (int'($signed(led_burst.count_q)) == left - 2);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if ($past(rst_ni, 2)) follows_the_pin : assert (high == $past(pin_i, 2));

      if ($past(high)) a_high_wakes : assert (awake_o);
      else if ($past(off_o)) a_long_low_shuts_down : assert (!awake_o);
      else nothing_else_does : assert ($stable(awake_o));

      if ($past(latch_o || off_o)) a_burst_starts_at_zero : assert (edges_o == 0);
      else if ($past(edges_o) == '1) never_wraps : assert (edges_o == '1);
      else counts_each_edge : assert (edges_o == $past(edges_o) + $past(counts));

      latches_a_burst : cover (latch_o && edges_o == 2);
      saturates : cover (edges_o == '1 && counts);
      drops_a_burst : cover (off_o && edges_o != 0);
    end
  end

endmodule

bind led_burst led_burst_props #(CLK_HZ, LATCH_US, OFF_US, LEVEL_MAX_US, RISING, WIDTH) props (.*);
