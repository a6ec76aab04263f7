// PWM in 255 steps, so that a duty of 0 is never on and 255 is always on.
`default_nettype none

module led_pwm #(
    parameter int STEP_CYCLES = 16,
    // The level of pin_o while it is on.
    parameter bit ON          = 1'b1
) (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Read only as a period ends, so that no pulse is ever cut short.
    input  wire  [7:0] duty_i,
    // For one cycle: a period is ending, and duty_i is being read.
    output logic       wrap_o,
    output logic       pin_o
);

  logic step, step_q;
  logic [7:0] phase_q, on_q;

  led_timeout #(.CYCLES(STEP_CYCLES), .REPEAT(1)) u_step (.clk_i, .rst_ni, .run_i(1'b1), .fire_o(step));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {step_q, wrap_o, phase_q, on_q} <= '0;
      pin_o <= !ON;
    end else begin
      step_q <= step;
      wrap_o <= step && phase_q == 8'd254;
      if (step) phase_q <= phase_q == 8'd254 ? '0 : phase_q + 8'd1;

      if (wrap_o) on_q <= duty_i;
      else if (step_q && on_q != '0) on_q <= on_q - 8'd1;
      pin_o <= (on_q != '0) == ON;
    end
  end

endmodule

`default_nettype wire
