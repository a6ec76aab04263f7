// For tests only: the KTD3156's host controller drives its core.
`default_nettype none

module ktd3156_loop #(
    parameter int CLK_HZ      = 48_000_000,
    parameter int R_ISET_OHM  = 53_000,
    parameter int T_OFF_US    = 20_000,
    parameter int T_FAULT_US  = 70_000,
    parameter int DIMMING_HZ  = 22_000,
    parameter int T_TRIP_C    = 150,
    parameter int T_RELEASE_C = 135,
    parameter int T_HOLD_US   = 10_500,
    parameter int T_GLITCH_NS = 250,
    parameter int HOST_HZ     = CLK_HZ,
    parameter int PWM_HZ      = 1000
) (
    input wire clk_i,
    input wire rst_ni,
    input wire signed [8:0] temp_c_i,
    input wire [1:0] mode_i,
    input wire [5:0] sink_high_i,
    input wire [5:0] sink_low_i,
    input wire [5:0] unused_i,
    input wire ovp_i,
    input wire vout_short_i,
    input wire uvlo_i,

    input wire host_rst_ni,
    input wire cmd_valid_i,
    output wire cmd_ready_o,
    input wire [7:0] cmd_duty_i,
    output wire pwm_o,

    output wire [107:0] led_ua_o,
    output wire shutdown_o,
    output wire [5:0] fault_o,
    output wire [17:0] mean_ua_o,
    output wire [5:0] enabled_o,
    output wire analog_o,
    output wire [1:0] mode_o,
    output wire thermal_o,
    output wire short_o,
    output wire uvlo_o
);

  wire host_clk;

  loop_clock #(.CLK_HZ(CLK_HZ), .HOST_HZ(HOST_HZ)) u_clock (.clk_i, .rst_ni, .clk_o(host_clk));

  ktd3156_host #(.CLK_HZ(HOST_HZ), .PWM_HZ(PWM_HZ)) u_host (
      .clk_i (host_clk),
      .rst_ni(rst_ni && host_rst_ni),
      .*
  );

  ktd3156 #(
      .CLK_HZ     (CLK_HZ),
      .R_ISET_OHM (R_ISET_OHM),
      .T_OFF_US   (T_OFF_US),
      .T_FAULT_US (T_FAULT_US),
      .DIMMING_HZ (DIMMING_HZ),
      .T_TRIP_C   (T_TRIP_C),
      .T_RELEASE_C(T_RELEASE_C),
      .T_HOLD_US  (T_HOLD_US),
      .T_GLITCH_NS(T_GLITCH_NS)
  ) u_core (
      .pwm_i(pwm_o),
      .*
  );

endmodule

`default_nettype wire
