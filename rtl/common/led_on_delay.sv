// Goes high once on_i has lasted CYCLES cycles, and low the cycle after on_i does: a soft start.
`default_nettype none

module led_on_delay #(
    parameter int CYCLES   = 16,
    // Each has a delay of its own.
    parameter int CHANNELS = 1
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,
    input  wire  [CHANNELS-1:0] on_i,
    output logic [CHANNELS-1:0] on_o
);

  // Counts down to -1, so that the sign bit is the output. A time of under one cycle counts as one.
  localparam int Bits = CYCLES > 1 ? $clog2(CYCLES) + 1 : 1;
  localparam logic [Bits-1:0] Start = Bits'(CYCLES > 1 ? CYCLES - 1 : 0);

  logic [CHANNELS-1:0][Bits-1:0] counts_d, counts_q;

  for (genvar n = 0; n < CHANNELS; n++) begin : g_channel
    logic [Bits-1:0] count_q;

    assign count_q = counts_q[n];
    assign on_o[n] = count_q[Bits-1];
    assign counts_d[n] = !on_i[n] ? Start : on_o[n] ? count_q : count_q - 1'b1;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) counts_q <= {CHANNELS{Start}};
    // A short cut: a compiled simulator would work out every channel on every edge.
    else if (CHANNELS > 1 && on_i == '0) counts_q <= {CHANNELS{Start}};
    else counts_q <= counts_d;
  end

endmodule

`default_nettype wire
