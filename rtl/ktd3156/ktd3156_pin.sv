// The PWM pin: its glitch filter, and the wake and shutdown that it commands.
`default_nettype none

module ktd3156_pin #(
    parameter int GLITCH_CYCLES = 3,
    parameter int OFF_CYCLES    = 16
) (
    input  wire  clk_i,
    input  wire  rst_ni,
    // Already synchronised.
    input  wire  pwm_i,
    output logic level_o,
    output logic awake_o,
    // The last cycle awake.
    output logic off_o
);

  logic accept, level_d, awake_d;
  logic [1:0] state_d, state_q;

  // Both edges are delayed alike, so the filter leaves the duty as it was.
  led_timeout #(.CYCLES(GLITCH_CYCLES), .REPEAT(1)) u_filter (
      .clk_i,
      .rst_ni,
      .run_i (pwm_i != level_o),
      .fire_o(accept)
  );

  led_timeout #(.CYCLES(OFF_CYCLES)) u_off (
      .clk_i,
      .rst_ni,
      .run_i (awake_o && !level_o),
      .fire_o(off_o)
  );

  assign level_d = accept ? pwm_i : level_o;
  assign awake_d = level_o || (awake_o && !off_o);

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {level_d, awake_d};
  assign {level_o, awake_o} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= '0;
    else state_q <= state_d;
  end

endmodule

`default_nettype wire
