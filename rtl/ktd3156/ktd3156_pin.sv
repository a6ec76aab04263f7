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

  logic accept;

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

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      level_o <= 1'b0;
      awake_o <= 1'b0;
    end else begin
      if (accept) level_o <= pwm_i;
      awake_o <= level_o || (awake_o && !off_o);
    end
  end

endmodule

`default_nettype wire
