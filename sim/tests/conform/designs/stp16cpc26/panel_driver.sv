// A full STP16CPC26: active-low outputs like the open-drain pins, an active-high
// asynchronous reset, and a 1 MHz clock that serves only the thermal shutdown.
// Where the datasheet is silent or unclear: Table 7 is taken as printed, so the
// newest bit is on OUT15, and SDO shows the bit that has just left OUT0 (Dn-16);
// reset clears both registers; shifting and latching go on while it is too hot.
`timescale 1ns/1ps

module panel_driver #(
    parameter int SDO_DELAY    = 16,  // after Dn, SDO is Dn-16; related parts have 15
    parameter int TRIP_C       = 170,
    parameter int HYSTERESIS_C = 15
) (
    input  logic              osc,
    input  logic              por,
    input  logic signed [8:0] tj,
    input  logic              CLK,
    input  logic              SDI,
    input  logic              LE,
    input  logic              OE_N,
    output logic [15:0]       OUT_N,
    output logic              SDO,
    output logic [15:0]       shift_q,
    output logic [15:0]       latch_q,
    output logic              otp_n
);
  logic [16:0] chain;
  logic hot;

  always_ff @(posedge CLK or posedge por)
    if (por) chain <= '0;
    else chain <= {SDI, chain[16:1]};

  assign shift_q = chain[16:1];
  assign SDO = chain[16-SDO_DELAY];

  always_latch
    if (por) latch_q = '0;
    else if (LE) latch_q = shift_q;

  always_ff @(posedge osc or posedge por)
    if (por) hot <= 1'b0;
    else if (tj >= TRIP_C) hot <= 1'b1;
    else if (tj <= TRIP_C - HYSTERESIS_C) hot <= 1'b0;

  assign otp_n = !hot;
  assign OUT_N = ~latch_q | {16{OE_N}} | {16{hot}};
endmodule
