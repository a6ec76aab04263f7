// For tests only: the STP16CPC26's host controller drives its core.
`default_nettype none

module stp16cpc26_loop #(
    parameter int CLK_HZ         = 48_000_000,
    parameter int CHAIN          = 1,
    parameter int TABLE7_LITERAL = 0,
    parameter int T_TRIP_C       = 170,
    parameter int T_RELEASE_C    = 155,
    parameter int SCLK_HZ        = 20_000_000,
    parameter int DIM_HZ         = 20_000
) (
    input wire clk_i,
    input wire rst_ni,
    input wire signed [8:0] temp_c_i,

    input wire host_rst_ni,
    input wire cmd_valid_i,
    output wire cmd_ready_o,
    input wire [16*CHAIN-1:0] cmd_data_i,
    input wire [7:0] cmd_duty_i,
    output wire sclk_o,
    output wire sdi_o,
    output wire le_o,
    output wire oe_no,

    output wire [16*CHAIN-1:0] out_o,
    output wire sdo_o,
    output wire [16*CHAIN-1:0] shift_o,
    output wire [16*CHAIN-1:0] latch_o,
    output wire thermal_o
);

  stp16cpc26_host #(.CLK_HZ(CLK_HZ), .CHAIN(CHAIN), .SCLK_HZ(SCLK_HZ), .DIM_HZ(DIM_HZ)) u_host (
      .rst_ni(rst_ni && host_rst_ni),
      .*
  );

  stp16cpc26_chain #(
      .CHAIN         (CHAIN),
      .TABLE7_LITERAL(TABLE7_LITERAL),
      .T_TRIP_C      (T_TRIP_C),
      .T_RELEASE_C   (T_RELEASE_C)
  ) u_core (
      .sclk_i(sclk_o),
      .sdi_i(sdi_o),
      .le_i(le_o),
      .oe_ni(oe_no),
      .*
  );

endmodule

`default_nettype wire
