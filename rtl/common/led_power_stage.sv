// Six current sinks behind a 1X/1.5X/2X pump, with their protections: STH4156 and AP3156.
`default_nettype none

module led_power_stage #(
    parameter int CLK_HZ        = 48_000_000,
    parameter int T_SS_US       = 100,
    parameter int T_PUMP_US     = 500,
    parameter int T_TRIP_C      = 150,
    parameter int T_RELEASE_C   = 135,
    // 1: once a sink is taken as open, a write leaves the pump in 2X, and it climbs back after a fault.
    parameter int OPEN_HOLDS_2X = 0
) (
    input wire clk_i,
    input wire rst_ni,

    // Low: the pump falls back to 1X, and sinks that were taken as open are forgotten.
    input wire         awake_i,
    // Low: the sinks are dark. A soft start follows every rise. Never high unless awake_i is.
    input wire         light_i,
    input wire [107:0] wanted_ua_i,
    // The sinks whose wanted_ua_i is not 0.
    input wire [  5:0] wanted_i,
    // A current was written: the pump falls back to 1X.
    input wire         written_i,

    // From the analog blocks, asynchronous.
    input wire signed [8:0] temp_c_i,
    input wire        [5:0] dropout_i,
    input wire        [5:0] unused_i,
    input wire              vout_short_i,

    output logic [107:0] led_ua_o,
    output logic [  1:0] pump_mode_o,
    output logic         ready_o,
    output logic [  5:0] disabled_o,
    output logic         thermal_o,
    output logic         short_o
);

  localparam int Mode2x = 2;

  logic [5:0] dropout, strapped, strapped_q, enabled, open, disabled_d;
  logic [5:0] starved_d, starved_q, starved_throughout_d, starved_throughout_q;
  logic [107:0] led_ua_d;
  logic shorted, healthy, running, starved, lasted, at_top;
  logic restart_d, restart_q, climbing_d, climbing_q;
  logic [26:0] state_d, state_q;

  led_sync #(.WIDTH(13)) u_sync (
      .clk_i,
      .rst_ni,
      .async_i({dropout_i, unused_i, vout_short_i}),
      .sync_o ({dropout, strapped, shorted})
  );

  led_thermal #(.TRIP_C(T_TRIP_C), .RELEASE_C(T_RELEASE_C)) u_thermal (
      .clk_i,
      .rst_ni,
      .temp_c_i,
      .hot_o(thermal_o)
  );

  assign healthy = !thermal_o && !short_o;
  assign running = light_i && healthy;

  led_on_delay #(.CYCLES(led_pkg::cycles(T_SS_US, CLK_HZ))) u_soft_start (
      .clk_i,
      .rst_ni,
      .on_i(running),
      .on_o(ready_o)
  );

  assign starved = |starved_q || climbing_q;
  assign at_top  = pump_mode_o == 2'(Mode2x);

  led_pump #(.STEP_CYCLES(led_pkg::cycles(T_PUMP_US, CLK_HZ)), .TOP_MODE(Mode2x)) u_pump (
      .clk_i,
      .rst_ni,
      .starved_i(starved),
      .restart_i(restart_q),
      .mode_o   (pump_mode_o),
      .lasted_o (lasted)
  );

  assign enabled = ready_o ? ~strapped_q & ~disabled_o : '0;
  // Only a sink that is told to draw current can be short of voltage.
  assign starved_d = dropout & enabled & wanted_i;
  // One timer serves all six sinks, so a sink that joined the dropout late is spared this round.
  assign starved_throughout_d = lasted || restart_q || !starved ? '1 : starved_throughout_q & starved_q;
  assign open = disabled_o | (lasted && at_top ? starved_throughout_q & starved_q : '0);
  assign disabled_d = awake_i ? open : '0;

  assign restart_d = (written_i && !(OPEN_HOLDS_2X != 0 && open != '0)) || !(awake_i && healthy);
  assign climbing_d = OPEN_HOLDS_2X != 0 && disabled_o != '0 && !at_top;

  for (genvar n = 0; n < 6; n++) begin : g_sink
    assign led_ua_d[18*n+:18] = running && enabled[n] ? wanted_ua_i[18*n+:18] : '0;
  end

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {restart_d, starved_throughout_d, starved_d, disabled_d, strapped, shorted, climbing_d};
  assign {restart_q, starved_throughout_q, starved_q, disabled_o, strapped_q, short_o, climbing_q} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      led_ua_o <= '0;
      // As in shutdown: the pump is restarting, and no sink has been spared.
      state_q  <= {1'b1, 6'h3f, 20'd0};
    end else begin
      led_ua_o <= led_ua_d;
      state_q  <= state_d;
    end
  end

endmodule

`default_nettype wire
