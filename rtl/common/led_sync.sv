// Two-stage synchroniser for independent asynchronous bits.
`default_nettype none

module led_sync #(
    parameter int WIDTH = 1
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire  [WIDTH-1:0] async_i,
    output logic [WIDTH-1:0] sync_o
);

  logic [WIDTH-1:0] meta_q;
  // When sync_o is a reset, Verilator takes all of this vector for one.
  /* verilator lint_off SYNCASYNCNET */
  logic [2*WIDTH-1:0] stages_d, stages_q;
  /* verilator lint_on SYNCASYNCNET */

  // One register: Icarus pays for each assignment on each edge.
  assign stages_d = {meta_q, async_i};
  assign {sync_o, meta_q} = stages_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) stages_q <= '0;
    else stages_q <= stages_d;
  end

endmodule

`default_nettype wire
