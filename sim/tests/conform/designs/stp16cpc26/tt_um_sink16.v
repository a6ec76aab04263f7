// A small STP16CPC26 in the Tiny Tapeout manner: the pins are bits of one bus,
// CLK is the only clock, LE opens a real latch, and there is no reset.
// Where the datasheet is silent or unclear: the newest bit is on OUT0 and SDO is
// the sixteenth stage, as on related parts; the registers are unknown until written.
`default_nettype none

module tt_um_sink16 (
    input  wire [7:0]  ui_in,   // 0 SDI, 1 CLK, 2 LE, 3 OE (active low)
    input  wire        ena,
    output wire [15:0] sinks,
    output wire [7:0]  uo_out   // 7 SDO
);
  wire sdi = ui_in[0];
  wire sck = ui_in[1];
  wire le = ui_in[2];
  wire oe_n = ui_in[3];

  reg [15:0] shifter;
  reg [15:0] held;

  always @(posedge sck) shifter <= {shifter[14:0], sdi};

  always @* if (le) held = shifter;

  assign sinks = oe_n || !ena ? 16'h0000 : held;
  assign uo_out = {shifter[15], 7'd0};
endmodule

`default_nettype wire
