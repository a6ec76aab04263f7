// A small STH4156: EN/SET in, six currents out, with a synchronous reset.
// Where the datasheet is silent: the LEDs light on the edge that wakes the
// chip, and bursts over 21 edges and Max Current data over 4 are ignored.
module my_sth4156 #(
    parameter CLK_MHZ  = 48,
    parameter T_LAT_US = 200,
    parameter T_OFF_US = 300
) (
    input  wire         clk,
    input  wire         rst,
    input  wire         wire_in,
    output wire [107:0] ua        // 18 bits of microamperes a sink, D1 lowest
);
  // Tenths of a milliampere for data 1 to 16, a row for each Max Current scale.
  localparam [16*9-1:0]
    MAX20 = {9'd200, 9'd178, 9'd159, 9'd143, 9'd127, 9'd111, 9'd102, 9'd89,
             9'd79,  9'd70,  9'd63,  9'd57,  9'd51,  9'd44,  9'd41,  9'd0},
    MAX30 = {9'd300, 9'd267, 9'd238, 9'd214, 9'd190, 9'd167, 9'd152, 9'd133,
             9'd119, 9'd105, 9'd95,  9'd86,  9'd76,  9'd67,  9'd62,  9'd0},
    MAX15 = {9'd150, 9'd133, 9'd119, 9'd107, 9'd95,  9'd83,  9'd76,  9'd67,
             9'd60,  9'd52,  9'd48,  9'd43,  9'd38,  9'd33,  9'd31,  9'd0};

  reg [2:0] pin;     // two stages of synchroniser, and the level before
  reg [15:0] timer;  // cycles since the pin last moved
  reg [4:0] edges, address, main, sub, scale, low;
  reg awake;

  wire rose = pin[1] && !pin[2];
  // Four cycles early, so that a level of exactly the timeout is long enough.
  wire latch = pin[2] && timer == T_LAT_US * CLK_MHZ - 4;
  wire off = !pin[2] && timer == T_OFF_US * CLK_MHZ - 4;

  always @(posedge clk) begin
    pin <= rst ? 3'd0 : {pin[1:0], wire_in};
    if (rst || pin[1] != pin[2]) timer <= 0;
    else if (~&timer) timer <= timer + 1;

    if (rst || off) begin
      {awake, edges} <= 0;
      {address, main, sub, scale, low} <= {5{5'd1}};
    end else if (latch) begin
      edges <= 0;
      if (edges > 16) begin
        if (edges <= 21) address <= edges - 16;
      end else begin
        if (address == 1 || address == 2) main <= edges;
        if (address == 1 || address == 3) sub <= edges;
        if (address == 4 && edges <= 4) scale <= edges;
        if (address == 5) low <= edges;
      end
    end
    if (rose && !rst) begin
      awake <= 1;
      edges <= latch ? 5'd1 : edges + {4'd0, ~&edges};
    end
  end

  // Low Current data less one: a bit each for main and sub, then two for the current.
  wire [4:0] bits = low - 1;
  wire [17:0] low_ua = bits[1] ? (bits[0] ? 2000 : 1000) : (bits[0] ? 500 : 50);
  wire [16*9-1:0] row = scale == 2 ? MAX30 : scale == 3 ? MAX15 : MAX20;
  wire [17:0] main_ua = scale == 4 ? low_ua * bits[3] : row[9*(16-main)+:9] * 18'd100;
  wire [17:0] sub_ua = scale == 4 ? low_ua * bits[2] : row[9*(16-sub)+:9] * 18'd100;
  assign ua = awake ? {{2{sub_ua}}, {4{main_ua}}} : 108'd0;
endmodule
