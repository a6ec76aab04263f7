module ktd3156_scale_props #(
    parameter int FACTOR       = 1,
    parameter int WIDTH        = 1,
    parameter int DROPPED_BITS = 1
) (
    input wire clk_i, rst_ni, clear_i, bit_i,
    input wire [WIDTH-1:0] product_o,
    input wire [WIDTH+DROPPED_BITS-1:0] sum_q
);

  localparam int Bits = WIDTH + DROPPED_BITS;

  logic [35:0] product;
  logic [Bits-1:0] number;

  long_product #(FACTOR) u_product (.*, .before_o(product), .product_o());

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) number <= '0;
    else number <= clear_i ? '0 : {number, bit_i};
  end

  always_comb begin
    multiplies : assert (sum_q == Bits'(product));
    rounds_down : assert (product_o == WIDTH'(product >> DROPPED_BITS));
    gives_the_factor : cover (number == 1 << DROPPED_BITS && product_o == FACTOR);
  end

  if (Bits <= 12) begin : g_narrow
    always_comb long_multiplication_is_multiplication : assert (sum_q == Bits'(number * FACTOR));
  end

endmodule

bind ktd3156_scale ktd3156_scale_props #(FACTOR, WIDTH, DROPPED_BITS) props (.*);
