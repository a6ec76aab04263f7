// STP16CPC26s in cascade: each SDO feeds the next SDI, and all share CLK, LE, OE and a temperature.
// Each wide port has 16 bits a chip, with OUT0 of the chip nearest the host lowest.
`default_nettype none

module stp16cpc26_chain #(
    parameter int CHAIN          = 2,
    parameter int TABLE7_LITERAL = 0,
    parameter int T_TRIP_C       = 170,
    parameter int T_RELEASE_C    = 155
) (
    input wire              clk_i,
    input wire              rst_ni,
    input wire signed [8:0] temp_c_i,

    input wire sclk_i,
    input wire sdi_i,
    input wire le_i,
    input wire oe_ni,

    output wire [16*CHAIN-1:0] out_o,
    output wire                sdo_o,
    output wire [16*CHAIN-1:0] shift_o,
    output wire [16*CHAIN-1:0] latch_o,
    output wire                thermal_o
);

  // Above this the width of the ports overflows.
  led_range_check #("CHAIN", CHAIN, 1, 32'h7fff_ffff / 16) u_CHAIN ();

  // An array of nets, not a vector: sdi_i then reaches the first chip as soon as sclk_i does.
  wire link[CHAIN+1];
  wire [CHAIN-1:0] hot;

  assign link[0] = sdi_i;
  assign sdo_o = link[CHAIN];
  assign thermal_o = |hot;

  for (genvar n = 0; n < CHAIN; n++) begin : g_chip
    stp16cpc26 #(
        .TABLE7_LITERAL(TABLE7_LITERAL),
        .T_TRIP_C      (T_TRIP_C),
        .T_RELEASE_C   (T_RELEASE_C)
    ) u_chip (
        .clk_i,
        .rst_ni,
        .temp_c_i,
        .sclk_i,
        .sdi_i    (link[n]),
        .le_i,
        .oe_ni,
        .out_o    (out_o[16*n+:16]),
        .sdo_o    (link[n+1]),
        .shift_o  (shift_o[16*n+:16]),
        .latch_o  (latch_o[16*n+:16]),
        .thermal_o(hot[n])
    );
  end

endmodule

`default_nettype wire
