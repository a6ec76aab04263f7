// Thermal shutdown with hysteresis: hot from TRIP_C or above, until RELEASE_C or below.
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

  logic trip, cool;

  // The two verdicts cross into the clock domain, as from the chip's own comparators: nine bits
  // synchronised one by one could add up to a temperature that never was.
  led_sync #(.WIDTH(2)) u_sync (
      .clk_i,
      .rst_ni,
      .async_i({temp_c_i >= 9'(TRIP_C), temp_c_i <= 9'(RELEASE_C)}),
      .sync_o ({trip, cool})
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) hot_o <= 1'b0;
    else hot_o <= trip || (hot_o && !cool);
  end

endmodule

`default_nettype wire
