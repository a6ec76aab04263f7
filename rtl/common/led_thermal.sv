// Thermal shutdown with hysteresis: hot from TRIP_C or above, until RELEASE_C or below.
//
// temp_c_i may change at any time, with its bits skewed by less than a cycle. One edge can then
// sample a temperature that never was, so a threshold counts only when two edges in a row agree.
// Each value has to stand whole for a cycle before the next change begins: if none ever does, no
// sampler can tell the mixtures from a temperature.
`default_nettype none

module led_thermal #(
    parameter int TRIP_C    = 150,
    parameter int RELEASE_C = 135
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire signed [8:0] temp_c_i,
    output logic             hot_o
);

  // Named as the cores name them. The synchroniser resets to 0 C, which must not trip.
  led_range_check #("T_TRIP_C", TRIP_C, 1, 255) u_T_TRIP_C ();
  led_range_check #("T_RELEASE_C", RELEASE_C, -256, TRIP_C - 1) u_T_RELEASE_C ();

  logic signed [8:0] temp_c;
  logic trip, cool;
  logic trip_q, cool_q;

  // The bits cross, not the verdicts: a comparator of a changing bus glitches for longer than the
  // skew lasts, and could spoil two samples.
  led_sync #(.WIDTH(9)) u_sync (.clk_i, .rst_ni, .async_i(temp_c_i), .sync_o(temp_c));

  assign trip = temp_c >= 9'(TRIP_C);
  assign cool = temp_c <= 9'(RELEASE_C);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {trip_q, cool_q} <= '0;
      hot_o <= 1'b0;
    end else begin
      {trip_q, cool_q} <= {trip, cool};
      hot_o <= trip && trip_q || (hot_o && !(cool && cool_q));
    end
  end

endmodule

`default_nettype wire
