// Goes high once on_i has lasted CYCLES cycles, and low the cycle after on_i does: a soft start.
`default_nettype none

module led_on_delay #(
    parameter int CYCLES = 16
) (
    input  wire  clk_i,
    input  wire  rst_ni,
    input  wire  on_i,
    output logic on_o
);

  // Counts down to -1, so that the sign bit is the output. A time of under one cycle counts as one.
  localparam int Bits = CYCLES > 1 ? $clog2(CYCLES) + 1 : 1;
  localparam logic [Bits-1:0] Start = Bits'(CYCLES > 1 ? CYCLES - 1 : 0);

  logic [Bits-1:0] count_d, count_q;

  assign on_o    = count_q[Bits-1];
  assign count_d = !on_i ? Start : on_o ? count_q : count_q - 1'b1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) count_q <= Start;
    else count_q <= count_d;
  end

endmodule

`default_nettype wire
