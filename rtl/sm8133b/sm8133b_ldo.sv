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

  logic overcurrent, trip, holds, retry, tripped_d;

  led_sync u_sync (.clk_i, .rst_ni, .async_i(overcurrent_i), .sync_o(overcurrent));

  led_timeout #(.CYCLES(DETECT_CYCLES)) u_trip (
      .clk_i,
      .rst_ni,
      .run_i (on_o && overcurrent),
      .fire_o(trip)
  );

  // Assumed: a restart has held once it has run clean for as long as it would take to trip.
  led_timeout #(.CYCLES(DETECT_CYCLES)) u_holds (
      .clk_i,
      .rst_ni,
      .run_i (on_o && !overcurrent),
      .fire_o(holds)
  );

  // Runs whatever enable_i does, so that a host cannot shorten the wait.
  led_timeout #(.CYCLES(RETRY_CYCLES)) u_retry (
      .clk_i,
      .rst_ni,
      .run_i (tripped_o && strikes_o != LastStrike),
      .fire_o(retry)
  );

  assign tripped_d = !clear_i && (trip || (tripped_o && !retry));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      on_o      <= 1'b0;
      tripped_o <= 1'b0;
      strikes_o <= '0;
    end else begin
      // Not decoded from the flip-flops: a reset clears the enable and the trip on the same edge.
      on_o      <= enable_i && !tripped_d;
      tripped_o <= tripped_d;
      if (clear_i || holds) strikes_o <= '0;
      else if (trip) strikes_o <= strikes_o + 4'd1;
    end
  end

endmodule

`default_nettype wire
