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

  logic high, high_q, counted;

  led_sync u_sync (.clk_i, .rst_ni, .async_i(pin_i), .sync_o(high));

  led_timeout #(.CYCLES(LatchCycles)) u_latch (.clk_i, .rst_ni, .run_i(high), .fire_o(latch_o));
  led_timeout #(.CYCLES(OffCycles)) u_off (
      .clk_i,
      .rst_ni,
      .run_i (awake_o && !high),
      .fire_o(off_o)
  );

  assign counted = high != high_q && high == (RISING != 0);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      high_q  <= 1'b0;
      awake_o <= 1'b0;
      edges_o <= '0;
    end else begin
      high_q  <= high;
      awake_o <= high || (awake_o && !off_o);
      if (latch_o || off_o) edges_o <= '0;
      else if (counted && !(&edges_o)) edges_o <= edges_o + 1'b1;
    end
  end

endmodule

`default_nettype wire
