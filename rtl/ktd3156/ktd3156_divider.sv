// Restoring division of a high time by its period: one whole bit, then the fraction, a bit a cycle.
`default_nettype none

module ktd3156_divider #(
    parameter int WIDTH         = 5,
    parameter int FRACTION_BITS = 16
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    // Either drops the division in progress.
    input  wire              start_i,
    input  wire              abort_i,
    input  wire  [WIDTH-1:0] high_i,
    input  wire  [  WIDTH:0] period_i,
    // While busy, bit_o gives a 0 and then the quotient, top bit first. done_o follows the last.
    output logic             busy_o,
    output logic             bit_o,
    output logic             done_o
);

  localparam int Steps = FRACTION_BITS + 3;
  localparam int StepBits = $clog2(Steps + 1);

  logic [StepBits-1:0] steps_q;
  logic [WIDTH:0] divisor_q;
  // The remainder is under twice the divisor, so the difference's top bit is its sign.
  logic [WIDTH+1:0] remainder_q, difference;
  logic fits, moves;

  assign difference = remainder_q - {1'b0, divisor_q};
  assign fits = !difference[WIDTH+1];
  assign busy_o = steps_q != '0;
  assign done_o = steps_q == StepBits'(1);
  assign moves = start_i || busy_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {steps_q, divisor_q, remainder_q, bit_o} <= '0;
    end else if (moves) begin
      if (start_i) begin
        steps_q     <= StepBits'(Steps);
        divisor_q   <= period_i;
        remainder_q <= {2'b00, high_i};
        bit_o       <= 1'b0;
      end else begin
        steps_q     <= steps_q - 1'b1;
        remainder_q <= {fits ? difference[WIDTH:0] : remainder_q[WIDTH:0], 1'b0};
        bit_o       <= fits;
      end
      if (abort_i) steps_q <= '0;
    end
  end

endmodule

`default_nettype wire
