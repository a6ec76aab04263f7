// One-wire pulse-count receiver: a long high ends a burst, and a long low shuts the chip down.
`default_nettype none

module led_burst #(
    parameter int CLK_HZ       = 48_000_000,
    parameter int LATCH_US     = 250,
    parameter int OFF_US       = 250,
    // The longest legal high or low inside a burst.
    parameter int LEVEL_MAX_US = 75,
    // 1: count rising edges, the one that wakes the chip included. 0: count falling edges.
    parameter int RISING       = 1,
    parameter int WIDTH        = 5
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire              pin_i,
    output logic             awake_o,
    // Saturates.
    output logic [WIDTH-1:0] edges_o,
    // For one cycle: edges_o is a whole burst. It is 0 after a wake that counted no edge.
    output logic             latch_o,
    // For one cycle: the chip is shutting down.
    output logic             off_o
);

  // A level of exactly LEVEL_MAX_US is legal, so a timeout set there must just outlast it.
  localparam int BeyondLegal = led_pkg::cycles_covering_ns(1000 * LEVEL_MAX_US, CLK_HZ) + 1;
  localparam int LatchCycles =
      LATCH_US == LEVEL_MAX_US ? BeyondLegal : led_pkg::cycles(LATCH_US, CLK_HZ);
  localparam int OffCycles = OFF_US == LEVEL_MAX_US ? BeyondLegal : led_pkg::cycles(OFF_US, CLK_HZ);

  // One timer serves both levels. It is loaded in a level's first cycle, and is -1 in its last.
  localparam int Longest = LatchCycles > OffCycles ? LatchCycles : OffCycles;
  localparam int Sign = Longest > 2 ? $clog2(Longest - 2) : 0;
  localparam logic [Sign:0] LatchStart = (Sign + 1)'(LatchCycles - 3);
  localparam logic [Sign:0] OffStart = (Sign + 1)'(OffCycles - 3);

  logic [Sign:0] count_q;
  logic high, high_q, timing_q, changed, at_once, lasted, waiting, moves;

  led_sync u_sync (.clk_i, .rst_ni, .async_i(pin_i), .sync_o(high));

  assign changed = high != high_q;
  assign at_once = high ? LatchCycles <= 1 : OffCycles <= 1;
  assign lasted  = changed ? at_once : timing_q && count_q[Sign];
  assign latch_o = lasted && high;
  assign off_o   = lasted && !high;
  assign waiting = !changed && !lasted;
  // Icarus pays for each signal that a clocked block reads, so at rest it reads only this one.
  assign moves   = changed || timing_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {high_q, timing_q, count_q, awake_o, edges_o} <= '0;
    end else if (moves) begin
      if (waiting) begin
        count_q <= count_q - 1'b1;
      end else begin
        high_q   <= high;
        timing_q <= !lasted;
        count_q  <= high ? LatchStart : OffStart;
        awake_o  <= !off_o;
        if (lasted) edges_o <= '0;
        else if (high == (RISING != 0) && !(&edges_o)) edges_o <= edges_o + 1'b1;
      end
    end
  end

endmodule

`default_nettype wire
