// A loop-back's clock for the host, which may be far slower than any core can run.
`default_nettype none

module loop_clock #(
    parameter int CLK_HZ  = 48_000_000,
    // Must divide CLK_HZ.
    parameter int HOST_HZ = CLK_HZ
) (
    input  wire clk_i,
    input  wire rst_ni,
    output wire clk_o
);

  if (HOST_HZ == CLK_HZ) begin : g_same
    assign clk_o = clk_i;
  end else begin : g_divided
    int count_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) count_q <= 0;
      else count_q <= count_q == CLK_HZ / HOST_HZ ? 1 : count_q + 1;
    end

    assign clk_o = count_q == 1;
  end

endmodule

`default_nettype wire
