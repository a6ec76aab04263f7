// For how many cycles in a row, before this one, a condition has held. Stops at LIMIT.
module run_length #(
    parameter int LIMIT = 1
) (
    input  wire         clk_i,
    input  wire         rst_ni,
    input  wire         holds_i,
    output int unsigned cycles_o
);

  logic [$clog2(LIMIT + 1)-1:0] cycles_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) cycles_q <= 0;
    else if (!holds_i) cycles_q <= 0;
    else if (cycles_q < LIMIT) cycles_q <= cycles_q + 1;
  end

  assign cycles_o = cycles_q;

  always_comb in_range : assert (cycles_o <= LIMIT);

endmodule
