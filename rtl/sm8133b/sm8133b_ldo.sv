// SM8133B LDO protection: trip, wait, restart, and stop for good at the twelfth trip in a row.
`default_nettype none

module sm8133b_ldo #(
    parameter int DETECT_CYCLES = 16,
    parameter int RETRY_CYCLES  = 16
) (
    input wire clk_i,
    input wire rst_ni,
    // For the next cycle.
    input wire enable_i,
    input wire clear_i,
    // Asynchronous.
    input wire overcurrent_i,

    output logic       on_o,
    // Waiting to restart, or stopped for good.
    output logic       tripped_o,
    output logic [3:0] strikes_o
);

  localparam logic [3:0] LastStrike = 4'd12;

  logic overcurrent, overcurrent_q, was_on_q, steady, stayed, lasted, trip, holds, retry;
  logic on_d, tripped_d, new_load, moves;

  led_sync u_sync (.clk_i, .rst_ni, .async_i(overcurrent_i), .sync_o(overcurrent));

  // One timer serves a load that is too heavy and one that is not. A load's first cycle restarts it.
  assign steady   = on_o && was_on_q && overcurrent == overcurrent_q;
  assign new_load = (on_o || was_on_q) && !steady;

  led_timeout #(.CYCLES(DETECT_CYCLES - 1)) u_load (.clk_i, .rst_ni, .run_i(steady), .fire_o(stayed));

  assign lasted = DETECT_CYCLES > 1 ? stayed : on_o && !steady;
  assign trip   = lasted && overcurrent;
  // Assumed: a restart has held once it has run clean for as long as it would take to trip.
  assign holds  = lasted && !overcurrent;

  // Runs whatever enable_i does, so that a host cannot shorten the wait.
  led_timeout #(.CYCLES(RETRY_CYCLES)) u_retry (
      .clk_i,
      .rst_ni,
      .run_i (tripped_o && strikes_o != LastStrike),
      .fire_o(retry)
  );

  assign tripped_d = !clear_i && (trip || (tripped_o && !retry));
  // Not decoded from the flip-flops: a reset clears the enable and the trip on the same edge.
  assign on_d  = enable_i && !tripped_d;
  assign moves = clear_i || lasted || retry || on_o != on_d || new_load;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {overcurrent_q, was_on_q, on_o, tripped_o, strikes_o} <= '0;
    end else if (moves) begin
      {overcurrent_q, was_on_q} <= {overcurrent, on_o};
      {on_o, tripped_o} <= {on_d, tripped_d};
      if (clear_i || holds) strikes_o <= '0;
      else if (trip) strikes_o <= strikes_o + 4'd1;
    end
  end

endmodule

`default_nettype wire
