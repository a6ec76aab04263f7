// FACTOR times a number that arrives top bit first, by long multiplication: the solver cannot
// follow a wide `*` from one step to the next. It is too wide to overflow.
module long_product #(
    parameter longint FACTOR = 1
) (
    input  wire         clk_i,
    input  wire         rst_ni,
    input  wire         clear_i,
    input  wire         bit_i,
    // Without bit_i, and with it.
    output logic [35:0] before_o,
    output logic [35:0] product_o
);

  assign product_o = (before_o << 1) + (bit_i ? 36'(FACTOR) : '0);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) before_o <= '0;
    else before_o <= clear_i ? '0 : product_o;
  end

endmodule
