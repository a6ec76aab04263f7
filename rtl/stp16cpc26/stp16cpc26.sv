// STP16CPC26 16-bit constant current LED sink driver: the digital side. ST datasheet, revision 2.
//
// As in the chip, CLK clocks the shift register, and LE and OE act without any clock.
// clk_i serves only the thermal shutdown.
`default_nettype none

module stp16cpc26 #(
    // 0: the newest bit is on OUT0 and SDO is the 16th stage, as published drivers expect.
    // 1: Table 7 as printed, with the newest bit on OUT15 and SDO one clock later.
    parameter int TABLE7_LITERAL = 0,
    // Section 10: 170 C, with a typical hysteresis of 15 C.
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

    output logic [15:0] out_o,
    output logic        sdo_o,

    // Registers: bit n feeds OUTn.
    output logic [15:0] shift_o,
    output logic [15:0] latch_o,

    output logic thermal_o
);

  led_range_check #("TABLE7_LITERAL", TABLE7_LITERAL, 0, 1) u_TABLE7_LITERAL ();

  logic [15:0] latch_q;

  if (TABLE7_LITERAL != 0) begin : g_as_printed
    always_ff @(posedge sclk_i or negedge rst_ni) begin
      if (!rst_ni) {shift_o, sdo_o} <= '0;
      else {shift_o, sdo_o} <= {sdi_i, shift_o};
    end
  end else begin : g_as_driven
    always_ff @(posedge sclk_i or negedge rst_ni) begin
      if (!rst_ni) shift_o <= '0;
      else shift_o <= {shift_o[14:0], sdi_i};
    end
    assign sdo_o = shift_o[15];
  end

  // Reset opens the latch, and the cleared shift register clears it.
  always_latch begin
    if (le_i || !rst_ni) latch_q = shift_o;
  end

  led_thermal #(
      .TRIP_C   (T_TRIP_C),
      .RELEASE_C(T_RELEASE_C)
  ) u_thermal (
      .clk_i,
      .rst_ni,
      .temp_c_i,
      .hot_o(thermal_o)
  );

  assign latch_o = latch_q;
  assign out_o   = oe_ni || thermal_o ? '0 : latch_q;

endmodule

`default_nettype wire
