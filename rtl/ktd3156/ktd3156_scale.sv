// A constant times a number that arrives a bit at a time, top bit first, rounded down.
`default_nettype none

module ktd3156_scale #(
    parameter int FACTOR       = 1,
    parameter int WIDTH        = 1,
    parameter int DROPPED_BITS = 1
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire              clear_i,
    input  wire              bit_i,
    output logic [WIDTH-1:0] product_o
);

  localparam int Bits = WIDTH + DROPPED_BITS;

  logic [Bits-1:0] sum_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) sum_q <= '0;
    else if (clear_i) sum_q <= '0;
    else sum_q <= (sum_q << 1) + (bit_i ? Bits'(FACTOR) : '0);
  end

  assign product_o = sum_q[DROPPED_BITS+:WIDTH];

endmodule

`default_nettype wire
