// SM8133B current sinks, with their soft start and the x1.0/x1.5 pump that feeds them.
`default_nettype none

module sm8133b_sinks #(
    parameter int SOFT_START_CYCLES = 16,
    parameter int PUMP_CYCLES       = 16
) (
    input wire clk_i,
    input wire rst_ni,

    // From the registers: LED3 in the top bit, then the A group, the B group and DIN7 from the top.
    input wire [ 3:0] grouping_i,
    input wire [11:0] dimming_i,
    input wire [ 2:0] halved_i,
    input wire [ 2:0] on_i,
    // They are about to change. Only a reset, which turns every group off, may come unannounced.
    input wire        written_i,

    // From the analog blocks, asynchronous.
    input wire [6:0] dropout_i,
    input wire [6:0] unused_i,

    output logic [125:0] led_ua_o,
    output logic [  1:0] pump_mode_o,
    output logic         ready_o
);

  localparam int A = 2, B = 1, Din7 = 0;

  // LED drive current: a step is 2 mA for a group and 10 mA for DIN7, or half of that.
  function automatic [17:0] level_ua(input [3:0] dimming, input halved, input [17:0] half_step_ua);
    level_ua = 18'(dimming) * half_step_ua << !halved;
  endfunction

  logic [6:0] dropout, strapped, strapped_q, lit, lit_q;
  logic [5:0] in_b;
  logic [2:0] drawing;
  logic [17:0] a_ua, b_ua, din7_ua;
  logic running, starved_d, starved_q, restart_d, restart_q, moves, unused_lasted;
  logic [15:0] state_d, state_q;

  led_sync #(.WIDTH(14)) u_sync (
      .clk_i,
      .rst_ni,
      .async_i({dropout_i, unused_i}),
      .sync_o ({dropout, strapped})
  );

  assign running = |on_i;

  led_on_delay #(.CYCLES(SOFT_START_CYCLES)) u_soft_start (
      .clk_i,
      .rst_ni,
      .on_i(running),
      .on_o(ready_o)
  );

  led_pump #(.STEP_CYCLES(PUMP_CYCLES), .TOP_MODE(1)) u_pump (
      .clk_i,
      .rst_ni,
      .starved_i(starved_q),
      .restart_i(restart_q),
      .mode_o   (pump_mode_o),
      .lasted_o (unused_lasted)
  );

  assign a_ua    = level_ua(dimming_i[4*A+:4], halved_i[A], 18'd1_000);
  assign b_ua    = level_ua(dimming_i[4*B+:4], halved_i[B], 18'd1_000);
  assign din7_ua = level_ua(dimming_i[4*Din7+:4], halved_i[Din7], 18'd5_000);

  for (genvar g = 0; g < 3; g++) begin : g_group
    assign drawing[g] = ready_o && on_i[g] && dimming_i[4*g+:4] != '0;
  end

  // Grouping register: LED1 and LED2 are always in the A group.
  assign in_b = {grouping_i[0], grouping_i[1], grouping_i[2], grouping_i[3], 2'b00};
  assign lit  = {drawing[Din7], in_b & {6{drawing[B]}} | ~in_b & {6{drawing[A]}}} & ~strapped_q;

  // Only a sink that is told to draw current can be short of voltage.
  assign starved_d = |(dropout & lit);
  assign restart_d = written_i || !running;
  // A current changes only as its sink goes on or off, or after a write, which restarts the pump.
  assign moves = lit != lit_q || (restart_q && ready_o);

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {restart_d, starved_d, strapped, lit};
  assign {restart_q, starved_q, strapped_q, lit_q} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      // As in standby: the pump is restarting.
      state_q  <= {1'b1, 15'd0};
      led_ua_o <= '0;
    end else begin
      state_q <= state_d;
      if (moves) begin
        for (int n = 0; n < 6; n++) led_ua_o[18*n+:18] <= !lit[n] ? '0 : in_b[n] ? b_ua : a_ua;
        led_ua_o[18*6+:18] <= lit[6] ? din7_ua : '0;
      end
    end
  end

endmodule

`default_nettype wire
