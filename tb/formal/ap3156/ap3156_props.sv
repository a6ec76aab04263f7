// The blocks' own properties hold here too: led_burst_props times `latch` and `off` to the cycle,
// and led_power_stage_props the soft start that follows a cycle without `light_i`.
module ap3156_props #(
    parameter int CLK_HZ   = 0,
    parameter int T_SEP_US = 0,
    parameter int T_OFF_US = 0
) (
    input wire clk_i, rst_ni, latch, off, shutdown_o, ready_o, pumping_o,
    input wire thermal_o, short_o, uvlo_o, ovp_o,
    input wire [107:0] led_ua_o,
    input wire [35:0] level_o,
    input wire [10:0] pump_khz_o,
    input wire [5:0] edges_o, disabled_o, wanted,
    input wire [4:0] instruction_o,
    input wire [1:0] mode_o, pump_mode_o
);

  localparam logic [48:0] Defaults = {11'd1000, 2'd1, {6{6'd32}}};

  wire [48:0] registers = {pump_khz_o, mode_o, level_o};

  // Instruction & Data Table.
  wire soft_reset = latch && edges_o == 33;
  wire choice = latch && edges_o inside {[1 : 3]};
  wire level = latch && edges_o inside {[1 : mode_o == 2 ? 5 : 32]};
  wire [4:0] next_instruction = instruction_o == 0 && edges_o inside {[4 : 21]} ? edges_o : 0;
  wire [10:0] next_khz = choice && instruction_o == 8 ? 250 << edges_o : pump_khz_o;
  wire [1:0] next_mode = choice && instruction_o == 9 ? edges_o : mode_o;
  wire [35:0] next_levels;

  for (genvar ch = 1; ch <= 6; ch++) begin : g_sink
    wire [17:0] ua = led_ua_o[18*(ch-1)+:18];
    wire addressed = instruction_o inside {10, ch <= 3 ? 11 : 12, ch <= 4 ? 13 : 14, 22 - ch} ||
        (instruction_o == 15 && ch <= 5);

    assign next_levels[6*(ch-1)+:6] = level && addressed ? edges_o : level_o[6*(ch-1)+:6];

    always_ff @(posedge clk_i) begin
      at_most_25_ma : assert (ua <= 25_000);
      only_a_lit_sink_can_starve : assert (wanted[ch-1] == (ap3156.wanted_ua[18*(ch-1)+:18] != 0));
      if ($past(mode_o) == 2) at_most_2_ma_in_low_current_mode : assert (ua <= 2_000);
      if ($past(disabled_o[ch-1])) dark_if_disabled : assert (ua == 0);
    end
  end

  always_comb begin
    timeouts_as_set : assert (ap3156.u_burst.CLK_HZ == CLK_HZ &&
        ap3156.u_burst.LATCH_US == T_SEP_US && ap3156.u_burst.OFF_US == T_OFF_US);
    no_reserved_choice : assert (mode_o != 0 && pump_khz_o inside {500, 1000, 2000});
    if (shutdown_o) defaults_in_shutdown : assert (registers == Defaults && instruction_o == 0);
    // The core does not test for data of no edges, because there can be none.
    if (instruction_o != 0 && ap3156.u_burst.props.high_for < ap3156.u_burst.props.Latch)
      no_empty_data : assert (edges_o != 0);
    if (ovp_o) no_pumping_in_over_voltage : assert (!pumping_o);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if ($past(off)) a_long_low_shuts_down : assert (shutdown_o);
      else if (!$past(latch))
        registers_change_only_on_a_sequence : assert ($stable({registers, instruction_o}));
      else if ($past(soft_reset))
        soft_reset_always_works : assert (registers == Defaults && instruction_o == 0);
      else a_sequence_follows_the_table : assert ({registers, instruction_o} ==
          $past({next_khz, next_mode, next_levels, next_instruction}));

      if (!ovp_o) otherwise_pumps_above_1x : assert (pumping_o == ($past(pump_mode_o) != 0));
      if ($past(shutdown_o || thermal_o || short_o || uvlo_o))
        dark_when_stopped : assert (led_ua_o == 0);

      if ($past(rst_ni, 2) && $past(mode_o) != $past(mode_o, 2) && !$past(soft_reset, 2))
        a_new_mode_starts_softly : assert (!ready_o && led_ua_o == 0);
      if ($past(rst_ni, 2) && $past(rst_ni, 3) && $past(pump_mode_o, 2) > $past(pump_mode_o, 3))
        a_pump_step_starts_softly : assert (!ready_o && led_ua_o == 0);

      shutdown_cuts_the_current : cover ($past(shutdown_o && led_ua_o != 0));
      lockout_cuts_the_current : cover ($past(uvlo_o && led_ua_o != 0));
      heat_cuts_the_current : cover ($past(thermal_o && led_ua_o != 0));
      over_voltage_stops_the_pump : cover (ovp_o && $past(pumping_o));
      others_stay_lit : cover ($past(disabled_o) != 0 && led_ua_o != 0);
      low_current_mode : cover ($past(mode_o) == 2);
      a_soft_reset : cover (soft_reset);
    end
  end

endmodule

bind ap3156 ap3156_props #(CLK_HZ, T_SEP_US, T_OFF_US) props (.*);
