module led_pwm_props #(
    parameter bit ON = 1'b1
) (
    input wire clk_i, rst_ni, step_q, wrap_o, pin_o,
    input wire [7:0] duty_i, phase_q, on_q
);

  // The steps of this period so far, and the duty that was read as it began.
  logic [7:0] steps, duty;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {steps, duty} <= '0;
    else if (wrap_o) {steps, duty} <= {8'd0, duty_i};
    else if (step_q) steps <= steps + 1;
  end

  always_comb begin
    never_past_254 : assert (steps <= 254);
    a_period_has_255_steps : assert (wrap_o == (step_q && steps == 254));
    phase_in_step : assert (phase_q == (wrap_o ? 0 : steps + step_q));
    never_wraps : assert (on_q == (steps < duty ? duty - steps : 0));
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      on_for_duty_steps : assert ((pin_o == ON) == $past(steps < duty));
      a_whole_pulse : cover ($past(pin_o) == ON && pin_o != ON);
    end else begin
      off_after_reset : assert (pin_o != ON);
    end
  end

endmodule

bind led_pwm led_pwm_props #(ON) props (.*);
