module led_thermal_props #(
    parameter int TRIP_C    = 0,
    parameter int RELEASE_C = 0
) (
    input wire clk_i, rst_ni, hot_o,
    input wire signed [8:0] temp_c_i
);

  wire trips = int'(temp_c_i) >= TRIP_C;
  wire releases = int'(temp_c_i) <= RELEASE_C;

  // A change with skewed bits spoils one sample, in any way: holds_in_between says that no single
  // sample moves hot_o.
  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni) && $past(rst_ni, 2) && $past(rst_ni, 3) && $past(rst_ni, 4)) begin
      if ($past(trips, 3) && $past(trips, 4)) hot_from_the_trip_point : assert (hot_o);
      else if ($past(releases, 3) && $past(releases, 4)) cool_from_the_release_point : assert (!hot_o);
      else holds_in_between : assert ($stable(hot_o));

      one_sample_trips_nothing : cover (!hot_o && $past(trips, 4));
      one_sample_releases_nothing : cover (hot_o && $past(releases, 4));
      cools : cover ($fell(hot_o));
    end else begin
      cool_after_reset : assert (!hot_o);
    end
  end

endmodule

bind led_thermal led_thermal_props #(TRIP_C, RELEASE_C) props (.*);
