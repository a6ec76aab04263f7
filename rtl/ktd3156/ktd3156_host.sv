// Host controller for the KTD3156's PWM pin. Kinetic Technologies datasheet, November 2015.
`default_nettype none

module ktd3156_host #(
    parameter int CLK_HZ = 48_000_000,
    // Rounded up to 255 steps of whole cycles. Up to 1.7 kHz, every duty is sent as it is.
    parameter int PWM_HZ = 1000
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire        cmd_valid_i,
    output logic       cmd_ready_o,
    // In 255ths. 0 shuts the chip down, as any long low does.
    input  wire  [7:0] cmd_duty_i,

    output logic pwm_o
);

  localparam int Steps = 255;
  localparam int WholeCycles = PWM_HZ > 0 ? CLK_HZ / Steps / PWM_HZ : 0;
  localparam int StepCycles = WholeCycles > 0 ? WholeCycles : 1;
  localparam int PeriodCycles = Steps * StepCycles;

  // Electrical Characteristics: 100 Hz to 30 kHz, which is 110 Hz to 27 kHz with the margin.
  led_host_check #(
      .LEGAL(WholeCycles > 0 && CLK_HZ / PeriodCycles >= 110 && CLK_HZ / PeriodCycles < 27_000)
  ) u_check ();

  // Electrical Characteristics: a duty is at least 4 % at 20 kHz, which is 2 us. The glitch filter
  // may drop anything shorter, so no low is shorter either.
  localparam int MinSteps = (led_host_pkg::cycles_beyond_ns(2000, CLK_HZ) - 1) / StepCycles + 1;

  // The periods that pass before every part has followed. A new duty is assumed to take two input
  // periods and an output period, and a steady high 11 ms. T_OFF is 20 ms.
  localparam int DutyPeriods = 4;
  localparam int FullPeriods = led_host_pkg::cycles_beyond_ns(11_000_000, CLK_HZ) / PeriodCycles + 1;
  localparam int OffPeriods = led_host_pkg::cycles_beyond_ns(20_000_000, CLK_HZ) / PeriodCycles + 1;
  localparam int Width = $clog2((OffPeriods > DutyPeriods ? OffPeriods : DutyPeriods) + 1);

  logic taken_q, wrap;
  logic [7:0] asked_q, duty_q;
  logic [Width-1:0] periods_q;

  led_pwm #(.STEP_CYCLES(StepCycles)) u_pwm (
      .clk_i,
      .rst_ni,
      .duty_i(duty_q),
      .wrap_o(wrap),
      .pin_o (pwm_o)
  );

  // Reset is a shutdown: the chip may have seen a pulse cut short, and a low of any length.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {cmd_ready_o, taken_q, asked_q, duty_q} <= '0;
      periods_q <= Width'(OffPeriods);
    end else if (cmd_ready_o) begin
      asked_q <= cmd_duty_i;
      {cmd_ready_o, taken_q} <= {!cmd_valid_i, cmd_valid_i};
    end else if (taken_q) begin
      taken_q <= 1'b0;
      if (asked_q == 8'd0) {duty_q, periods_q} <= {8'd0, Width'(OffPeriods)};
      else if (asked_q > 8'(Steps - MinSteps)) {duty_q, periods_q} <= {8'(Steps), Width'(FullPeriods)};
      else {duty_q, periods_q} <= {asked_q < 8'(MinSteps) ? 8'(MinSteps) : asked_q, Width'(DutyPeriods)};
    end else if (wrap) begin
      if (periods_q == '0) cmd_ready_o <= 1'b1;
      else periods_q <= periods_q - 1'b1;
    end
  end

endmodule

`default_nettype wire
