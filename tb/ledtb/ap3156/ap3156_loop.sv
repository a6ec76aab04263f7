// For tests only: the AP3156's host controller drives its core.
`default_nettype none

module ap3156_loop #(
    parameter int CLK_HZ      = 48_000_000,
    parameter int T_SEP_US    = 128,
    parameter int T_OFF_US    = 128,
    parameter int T_SS_US     = 40,
    parameter int T_PUMP_US   = 500,
    parameter int T_TRIP_C    = 150,
    parameter int T_RELEASE_C = 135,
    parameter int HOST_HZ     = CLK_HZ
) (
    input wire clk_i,
    input wire rst_ni,
    input wire signed [8:0] temp_c_i,
    input wire [5:0] dropout_i,
    input wire [5:0] unused_i,
    input wire vout_short_i,
    input wire uvlo_i,
    input wire ovp_i,

    input wire host_rst_ni,
    input wire cmd_valid_i,
    output wire cmd_ready_o,
    input wire cmd_off_i,
    input wire [5:0] cmd_instruction_i,
    input wire [5:0] cmd_data_i,
    output wire sdi_o,

    output wire [107:0] led_ua_o,
    output wire shutdown_o,
    output wire [1:0] pump_mode_o,
    output wire [10:0] pump_khz_o,
    output wire pumping_o,
    output wire [4:0] instruction_o,
    output wire [1:0] mode_o,
    output wire [35:0] level_o,
    output wire [5:0] edges_o,
    output wire ready_o,
    output wire [5:0] disabled_o,
    output wire thermal_o,
    output wire short_o,
    output wire uvlo_o,
    output wire ovp_o
);

  wire host_clk;

  loop_clock #(.CLK_HZ(CLK_HZ), .HOST_HZ(HOST_HZ)) u_clock (.clk_i, .rst_ni, .clk_o(host_clk));

  ap3156_host #(.CLK_HZ(HOST_HZ)) u_host (
      .clk_i (host_clk),
      .rst_ni(rst_ni && host_rst_ni),
      .*
  );

  ap3156 #(
      .CLK_HZ     (CLK_HZ),
      .T_SEP_US   (T_SEP_US),
      .T_OFF_US   (T_OFF_US),
      .T_SS_US    (T_SS_US),
      .T_PUMP_US  (T_PUMP_US),
      .T_TRIP_C   (T_TRIP_C),
      .T_RELEASE_C(T_RELEASE_C)
  ) u_core (
      .sdi_i(sdi_o),
      .*
  );

endmodule

`default_nettype wire
