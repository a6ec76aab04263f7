// quotient x period + remainder = high, at each step. The product grows a bit at a time beside
// the quotient, which spares the solver a wide multiplier; a narrow divider is held to `/` itself.
module ktd3156_divider_props #(
    parameter int WIDTH         = 1,
    parameter int FRACTION_BITS = 1
) (
    input wire clk_i, rst_ni, start_i, abort_i, busy_o, bit_o, done_o,
    input wire [WIDTH-1:0] high_i,
    input wire [WIDTH:0] period_i, divisor_q,
    input wire [WIDTH+1:0] remainder_q
);

  localparam int Bits = WIDTH + FRACTION_BITS + 3;

  // The division in progress, and how many bits it has given since its leading 0.
  logic busy;
  logic [4:0] given;
  logic [WIDTH-1:0] high;
  logic [WIDTH:0] period;
  logic [FRACTION_BITS:0] quotient, quotient_before;
  logic [Bits-1:0] product, product_before, dividend;

  assign quotient = {quotient_before, bit_o};
  assign product = (product_before << 1) + (bit_o ? Bits'(period) : '0);
  assign dividend = Bits'(high) << given;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {busy, given, high, period, quotient_before, product_before} <= '0;
    end else if (start_i) begin
      {busy, high, period} <= {!abort_i, high_i, period_i};
      {given, quotient_before, product_before} <= '0;
    end else if (busy) begin
      busy <= !abort_i && given != FRACTION_BITS + 2;
      {given, quotient_before, product_before} <= {given + 5'd1, quotient, product};
    end
  end

  always_comb begin
    if (start_i) at_most_a_whole : assume (period_i != 0 && high_i <= period_i);

    busy_from_start_to_done : assert (busy_o == busy && done_o == (busy && given == FRACTION_BITS + 2));
    if (busy) begin
      steps_in_step : assert (given <= FRACTION_BITS + 2 && ktd3156_divider.steps_q == FRACTION_BITS + 3 - given);
      keeps_its_operands : assert (divisor_q == period && period != 0 && high <= period);
      if (given == 0) begins_with_a_0 : assert (!bit_o && product_before == 0 && remainder_q == high);
    end
    if (busy && !done_o) begin
      nothing_is_lost : assert (dividend == (product << 1) + remainder_q);
      rounds_down_by_under_a_bit : assert (remainder_q < {period, 1'b0});
      no_more_bits_than_given : assert (quotient >> given == 0 && quotient_before >> given == 0);
    end
    if (done_o) is_done : cover (quotient_before == 1 << FRACTION_BITS);
    gives_a_fraction : cover (done_o && quotient_before[1:0] == 2'b01);
    is_overtaken : cover (busy && given > 1 && start_i);
  end

  if (WIDTH <= 4) begin : g_narrow
    always_comb begin
      if (busy && !done_o) product_is_a_product : assert (product == Bits'(quotient) * period);
      if (done_o) divides : assert (quotient_before == (Bits'(high) << FRACTION_BITS) / period);
    end
  end

endmodule

bind ktd3156_divider ktd3156_divider_props #(WIDTH, FRACTION_BITS) props (.*);
