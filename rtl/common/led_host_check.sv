// Stops elaboration when a host controller cannot be legal. led_clock_check explains the method.
`default_nettype none

module led_host_check #(
    parameter bit LEGAL = 1'b1
) ();

  if (!LEGAL) begin : g_illegal
`ifndef __ICARUS__
    $error("CLK_HZ and the other parameters allow this host no legal timing");
`endif
    CLK_HZ_and_the_other_parameters_allow_this_host_no_legal_timing u_error ();
  end

endmodule

`default_nettype wire
