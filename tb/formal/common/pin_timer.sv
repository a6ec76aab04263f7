// Times one pin, and knows nothing of what drives it. Every count is in cycles and stops at LIMIT.
// Reset cuts the level that the pin had: the next is timed from the release, with no rise before it.
module pin_timer #(
    parameter int LIMIT    = 1,
    parameter bit AT_RESET = 1'b0
) (
    input wire clk_i, rst_ni, pin_i
);

  logic was_q;
  logic [$clog2(LIMIT + 1)-1:0] level_q, period_q;
  logic rose, fell, changed;
  // At an edge: the level, and the time from rise to rise, that it ends.
  int ended, period;
  // Since the last edge, and the last rise; 0 in the cycle that shows it.
  int age, since_rise;

  assign {rose, fell, changed} = {pin_i && !was_q, !pin_i && was_q, pin_i != was_q};
  assign {ended, period} = {32'(level_q), 32'(period_q)};
  assign age = changed ? 0 : ended;
  assign since_rise = rose ? 0 : period;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      was_q    <= AT_RESET;
      level_q  <= 0;
      period_q <= LIMIT;
    end else begin
      was_q    <= pin_i;
      level_q  <= limits_pkg::capped(age + 1, LIMIT);
      period_q <= limits_pkg::capped(since_rise + 1, LIMIT);
    end
  end

  always_comb in_range : assert (ended <= LIMIT && period <= LIMIT);

endmodule
