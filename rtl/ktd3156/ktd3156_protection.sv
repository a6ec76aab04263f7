// Shorted and open strings, and the conditions that darken every channel.
`default_nettype none

module ktd3156_protection #(
    parameter int FAULT_CYCLES = 16,
    parameter int T_TRIP_C     = 150,
    parameter int T_RELEASE_C  = 135
) (
    input wire clk_i,
    input wire rst_ni,
    input wire awake_i,
    input wire off_i,

    input wire signed [8:0] temp_c_i,
    input wire        [5:0] sink_high_i,
    input wire        [5:0] sink_low_i,
    input wire        [5:0] unused_i,
    input wire              ovp_i,
    input wire              vout_short_i,
    input wire              uvlo_i,

    output logic [5:0] in_use_o,
    output logic [5:0] enabled_o,
    output logic [5:0] fault_o,
    output logic       thermal_o,
    output logic       short_o,
    output logic       uvlo_o
);

  logic [5:0] sink_high, sink_low, strapped, strapped_q, shorted, open, fault_d;
  logic ovp, vout_short, uvlo;
  logic [13:0] state_d, state_q;

  led_sync #(.WIDTH(21)) u_sync (
      .clk_i,
      .rst_ni,
      .async_i({sink_high_i, sink_low_i, unused_i, ovp_i, vout_short_i, uvlo_i}),
      .sync_o ({sink_high, sink_low, strapped, ovp, vout_short, uvlo})
  );

  led_thermal #(.TRIP_C(T_TRIP_C), .RELEASE_C(T_RELEASE_C)) u_thermal (
      .clk_i,
      .rst_ni,
      .temp_c_i,
      .hot_o(thermal_o)
  );

  assign in_use_o  = ~(strapped_q | fault_o);
  assign enabled_o = awake_i && !(thermal_o || short_o || uvlo_o) ? in_use_o : '0;

  // The timers run through the dark part of PWM dimming too.
  for (genvar n = 0; n < 6; n++) begin : g_channel
    led_timeout #(.CYCLES(FAULT_CYCLES)) u_shorted (
        .clk_i,
        .rst_ni,
        .run_i (enabled_o[n] && sink_high[n]),
        .fire_o(shorted[n])
    );
  end

  assign open    = ovp ? enabled_o & sink_low : '0;
  assign fault_d = off_i ? '0 : fault_o | shorted | open;

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {fault_d, strapped, vout_short, uvlo};
  assign {fault_o, strapped_q, short_o, uvlo_o} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= '0;
    else state_q <= state_d;
  end

endmodule

`default_nettype wire
