// Stops elaboration when the clock is too slow for a chip's shortest legal pulse.
`default_nettype none

module led_clock_check #(
    parameter int CLK_HZ = 48_000_000,
    parameter int MIN_HZ = 1
) ();

  if (CLK_HZ < MIN_HZ) begin : g_too_slow
`ifndef __ICARUS__
    $error("CLK_HZ is too slow for the shortest legal pulse");
`endif
    // Icarus 11 has no elaboration-time $error and -Wno-fatal lets one pass, but a missing module
    // stops every tool, and its name is the message.
    CLK_HZ_is_too_slow_for_the_shortest_legal_pulse u_error ();
  end

endmodule

`default_nettype wire
