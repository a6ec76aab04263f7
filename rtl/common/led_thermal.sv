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
  logic trip_q, cool_q, hot_d;
  logic [2:0] state_d, state_q;

  // The bits cross, not the verdicts: a comparator of a changing bus glitches for longer than the
  // skew lasts, and could spoil two samples.
  led_sync #(.WIDTH(9)) u_sync (.clk_i, .rst_ni, .async_i(temp_c_i), .sync_o(temp_c));

  assign trip = temp_c >= 9'(TRIP_C);
  assign cool = temp_c <= 9'(RELEASE_C);
  assign hot_d = trip && trip_q || (hot_o && !(cool && cool_q));

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {trip, cool, hot_d};
  assign {trip_q, cool_q, hot_o} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= '0;
    else state_q <= state_d;
  end

endmodule

`default_nettype wire
