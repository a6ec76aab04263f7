// KTD3156 six-string boost LED driver: the digital side. Kinetic Technologies preliminary
// datasheet, November 2015.
`default_nettype none

module ktd3156 #(
    parameter int CLK_HZ      = 48_000_000,
    // Maximum LED Current Setting: 35.5 k gives the most allowed, 30 mA.
    parameter int R_ISET_OHM  = 53_000,
    // Electrical Characteristics. A legal low lasts under 10 ms, and T_OFF may lie above that.
    parameter int T_OFF_US    = 20_000,
    parameter int T_FAULT_US  = 70_000,
    parameter int DIMMING_HZ  = 22_000,
    parameter int T_TRIP_C    = 150,
    parameter int T_RELEASE_C = 135,
    // Assumed: the level that reads as 0 % or 100 %, and the shortest pulse that always counts.
    parameter int T_HOLD_US   = 10_500,
    parameter int T_GLITCH_NS = 250
) (
    input wire              clk_i,
    input wire              rst_ni,
    input wire signed [8:0] temp_c_i,

    input wire       pwm_i,
    // Table 1's mode less 1.
    input wire [1:0] mode_i,

    input wire [5:0] sink_high_i,
    input wire [5:0] sink_low_i,
    input wire [5:0] unused_i,
    input wire       ovp_i,
    input wire       vout_short_i,
    input wire       uvlo_i,

    output logic [107:0] led_ua_o,
    output logic         shutdown_o,
    output logic [  5:0] fault_o,

    // The mean that the last reading asks of each channel in enabled_o.
    output logic [17:0] mean_ua_o,
    output logic [ 5:0] enabled_o,
    output logic        analog_o,
    output logic [ 1:0] mode_o,

    output logic thermal_o,
    output logic short_o,
    output logic uvlo_o
);

  // A 0 in these would stop a tool before the check that names it.
  localparam int IsetOhm = R_ISET_OHM > 0 ? R_ISET_OHM : 1;
  localparam int DimmingHz = DIMMING_HZ > 0 ? DIMMING_HZ : 1;
  localparam int HoldUs = T_HOLD_US > 0 ? T_HOLD_US : 1;

  // Maximum LED Current Setting: 1065 V over R_ISET, to the nearest microampere.
  localparam int FullUa = (1_065_000_000 + IsetOhm / 2) / IsetOhm;
  localparam int UaBits = $clog2(FullUa + 1);
  localparam int GlitchCycles = 32'(64'(T_GLITCH_NS) * 64'(CLK_HZ) / 64'd1_000_000_000);
  localparam int HoldCycles = led_pkg::cycles(HoldUs, CLK_HZ);
  localparam int HighBits = $clog2(HoldCycles + 1);
  localparam int Period = CLK_HZ / DimmingHz;
  localparam int PulseBits = $clog2(Period + 1);
  localparam int DutyBits = 16;

  // 400 samples of a 30 kHz period read its duty to 0.25 %.
  led_clock_check #(.CLK_HZ(CLK_HZ), .MIN_HZ(12_000_000)) u_clock_check ();
  // From 30 mA down to a pulse of 1 uA.
  led_range_check #("R_ISET_OHM", R_ISET_OHM, 35_500, 1_065_000_000 / 8) u_R_ISET_OHM ();
  led_range_check #("T_OFF_US", T_OFF_US, 0, 20_000) u_T_OFF_US ();
  led_range_check #("T_FAULT_US", T_FAULT_US, 0, 1_000_000) u_T_FAULT_US ();
  // Each of the six phases needs a cycle of its own.
  led_range_check #("DIMMING_HZ", DIMMING_HZ, 2, CLK_HZ / 6) u_DIMMING_HZ ();
  // Assumed: a pin that stops is read within 11 ms.
  led_range_check #("T_HOLD_US", T_HOLD_US, 1, 10_990) u_T_HOLD_US ();
  // The shortest legal pulse is 4 % at 30 kHz.
  led_range_check #("T_GLITCH_NS", T_GLITCH_NS, 0, 1333) u_T_GLITCH_NS ();

  logic pwm, level, awake, off, timing, measured, dividing, duty_bit, divided, clear;
  logic moves, above_q, earned, direct_d, direct_q, direct_lit;
  logic [1:0] mode, mode_d;
  logic [HighBits-1:0] high, high_so_far;
  logic [HighBits:0] period;
  logic [UaBits-1:0] mean_ua, mean_q, lit_ua;
  logic [PulseBits:0] pulse_x8;
  logic [PulseBits-1:0] pulse_q;
  logic [5:0] in_use, enabled, phase_lit, lit;
  logic [107:0] led_ua;
  logic [8:0] state_d, state_q;

  led_sync #(.WIDTH(3)) u_sync (.clk_i, .rst_ni, .async_i({pwm_i, mode_i}), .sync_o({pwm, mode}));

  ktd3156_pin #(
      .GLITCH_CYCLES(GlitchCycles),
      .OFF_CYCLES   (led_pkg::cycles(T_OFF_US, CLK_HZ))
  ) u_pin (
      .clk_i,
      .rst_ni,
      .pwm_i  (pwm),
      .level_o(level),
      .awake_o(awake),
      .off_o  (off)
  );

  ktd3156_meter #(.HOLD_CYCLES(HoldCycles), .WIDTH(HighBits)) u_meter (
      .clk_i,
      .rst_ni,
      .level_i      (level),
      .awake_i      (awake),
      .off_i        (off),
      .valid_o      (measured),
      .high_o       (high),
      .period_o     (period),
      .timing_o     (timing),
      .high_so_far_o(high_so_far)
  );

  ktd3156_divider #(.WIDTH(HighBits), .FRACTION_BITS(DutyBits)) u_divider (
      .clk_i,
      .rst_ni,
      .start_i (measured),
      .abort_i (off),
      .high_i  (high),
      .period_i(period),
      .busy_o  (dividing),
      .bit_o   (duty_bit),
      .done_o  (divided)
  );

  assign clear = measured || !dividing;

  ktd3156_scale #(.FACTOR(FullUa), .WIDTH(UaBits), .DROPPED_BITS(DutyBits)) u_mean (
      .clk_i,
      .rst_ni,
      .clear_i  (clear),
      .bit_i    (duty_bit),
      .product_o(mean_ua)
  );

  // Eight times the duty of a 22 kHz period. It is only used below 25 %, where it fits.
  ktd3156_scale #(.FACTOR(Period), .WIDTH(PulseBits + 1), .DROPPED_BITS(DutyBits - 3)) u_pulse (
      .clk_i,
      .rst_ni,
      .clear_i  (clear),
      .bit_i    (duty_bit),
      .product_o(pulse_x8)
  );

  // Table 1: the upper bit of a mode picks 12.5 % over 25 %, and the lower one direct PWM.
  assign mode_d = measured || !awake ? mode : mode_o;

  // A direct pulse is 4 or 8 times the high that starts it. It owes nothing to the period before,
  // so it is right from the first period at any duty or frequency.
  assign earned = timing && {1'b0, high_so_far} > (mode_o[1] ? period >> 3 : period >> 2);
  assign direct_d = level || earned;

  assign moves = off || measured || divided;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {above_q, analog_o, mean_q, pulse_q} <= '0;
    end else if (moves) begin
      // Rounding down forgives the one cycle by which a duty at the threshold can read short.
      if (measured) above_q <= level && {1'b0, high} >= (mode[1] ? period >> 3 : period >> 2);
      if (divided) begin
        analog_o <= above_q;
        mean_q   <= mean_ua;
        if (above_q || mode_o[0]) pulse_q <= '0;
        else pulse_q <= mode_o[1] ? pulse_x8[PulseBits-1:0] : pulse_x8[PulseBits:1];
      end
      if (off) {above_q, analog_o, mean_q, pulse_q} <= '0;
    end
  end

  ktd3156_phases #(.PERIOD(Period), .WIDTH(PulseBits)) u_phases (
      .clk_i,
      .rst_ni,
      .pulse_i   (pulse_q),
      .rest_lit_i(analog_o),
      .in_use_i  (in_use),
      .lit_o     (phase_lit)
  );

  ktd3156_protection #(
      .FAULT_CYCLES(led_pkg::cycles(T_FAULT_US, CLK_HZ)),
      .T_TRIP_C    (T_TRIP_C),
      .T_RELEASE_C (T_RELEASE_C)
  ) u_protection (
      .clk_i,
      .rst_ni,
      .awake_i  (awake),
      .off_i    (off),
      .temp_c_i,
      .sink_high_i,
      .sink_low_i,
      .unused_i,
      .ovp_i,
      .vout_short_i,
      .uvlo_i,
      .in_use_o (in_use),
      .enabled_o(enabled),
      .fault_o,
      .thermal_o,
      .short_o,
      .uvlo_o
  );

  assign shutdown_o = !awake;
  assign mean_ua_o = 18'(mean_q);
  assign lit_ua = analog_o ? mean_q : mode_o[1] ? UaBits'(FullUa / 8) : UaBits'(FullUa / 4);
  // above_q bridges the division, on the way to analog dimming.
  assign direct_lit = above_q || direct_q;
  assign lit = enabled & (analog_o ? '1 : mode_o[0] ? {6{direct_lit}} : phase_lit);

  for (genvar n = 0; n < 6; n++) begin : g_sink
    assign led_ua[18*n+:18] = lit[n] ? 18'(lit_ua) : '0;
  end

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {enabled, mode_d, direct_d};
  assign {enabled_o, mode_o, direct_q} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      led_ua_o <= '0;
      state_q  <= '0;
    end else begin
      led_ua_o <= led_ua;
      state_q  <= state_d;
    end
  end

endmodule

`default_nettype wire
