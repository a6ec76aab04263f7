// For tests only: the SM8133B's host controller drives its core.
`default_nettype none

module sm8133b_loop #(
    parameter int CLK_HZ       = 48_000_000,
    parameter int T_SS_US      = 1300,
    parameter int LDO_OC_US    = 200,
    parameter int LDO_RETRY_US = 1_400_000,
    parameter int T_TRIP_C     = 180,
    parameter int T_RELEASE_C  = 160,
    parameter int T_PUMP_US    = 500,
    parameter int HOST_HZ      = CLK_HZ,
    parameter int RESETB_WIRED = 1
) (
    input wire clk_i,
    input wire rst_ni,
    input wire signed [8:0] temp_c_i,
    input wire [6:0] dropout_i,
    input wire [6:0] unused_i,
    input wire ldo_oc_i,

    input wire host_rst_ni,
    input wire cmd_valid_i,
    output wire cmd_ready_o,
    input wire [3:0] cmd_mode_i,
    input wire [3:0] cmd_data_i,
    output wire en_o,
    output wire sck_o,
    output wire sda_o,
    output wire resetb_o,

    output wire [125:0] led_ua_o,
    output wire ldo_on_o,
    output wire standby_o,
    output wire [1:0] pump_mode_o,
    output wire [3:0] grouping_o,
    output wire [3:0] a_dimming_o,
    output wire [3:0] b_dimming_o,
    output wire [3:0] din7_dimming_o,
    output wire [3:0] led_on_o,
    output wire [3:0] system_o,
    output wire [3:0] bits_o,
    output wire [7:0] frame_o,
    output wire ready_o,
    output wire thermal_o,
    output wire ldo_tripped_o,
    output wire [3:0] ldo_strikes_o
);

  wire host_clk, resetb;

  assign resetb_o = resetb || RESETB_WIRED == 0;

  loop_clock #(.CLK_HZ(CLK_HZ), .HOST_HZ(HOST_HZ)) u_clock (.clk_i, .rst_ni, .clk_o(host_clk));

  sm8133b_host #(.CLK_HZ(HOST_HZ)) u_host (
      .clk_i (host_clk),
      .rst_ni(rst_ni && host_rst_ni),
      .resetb_o(resetb),
      .*
  );

  sm8133b #(
      .CLK_HZ      (CLK_HZ),
      .T_SS_US     (T_SS_US),
      .LDO_OC_US   (LDO_OC_US),
      .LDO_RETRY_US(LDO_RETRY_US),
      .T_TRIP_C    (T_TRIP_C),
      .T_RELEASE_C (T_RELEASE_C),
      .T_PUMP_US   (T_PUMP_US)
  ) u_core (
      .en_i(en_o),
      .sck_i(sck_o),
      .sda_i(sda_o),
      .resetb_i(resetb_o),
      .*
  );

endmodule

`default_nettype wire
