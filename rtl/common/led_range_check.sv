// Stops elaboration when a parameter is outside LOW to HIGH, with a message that names it.
// Name the instance after the parameter too: Icarus can show only the instance's path.
`default_nettype none

module led_range_check #(
    // Untyped: Icarus 11 has no string parameters.
    parameter     NAME  = "a parameter",
    parameter int VALUE = 0,
    parameter int LOW   = 0,
    parameter int HIGH  = 32'h7fff_ffff
) ();

  if (VALUE < LOW || VALUE > HIGH) begin : g_out_of_range
`ifdef __ICARUS__
    // Icarus 11 has no elaboration-time $error.
    localparam int Stop = the_parameter_is_out_of_range;
`elsif YOSYS
    // Yosys formats no arguments.
    $error({NAME, " is out of range"});
`else
    $error("%0s is out of range: %0d is not %0d to %0d", NAME, VALUE, LOW, HIGH);
    // -Wno-fatal lets $error pass, but not a missing module.
    a_parameter_is_out_of_range u_error ();
`endif
  end

endmodule

`default_nettype wire
