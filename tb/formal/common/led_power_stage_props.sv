module led_power_stage_props #(
    parameter int CLK_HZ        = 0,
    parameter int T_SS_US       = 0,
    parameter int T_PUMP_US     = 0,
    parameter int OPEN_HOLDS_2X = 0
) (
    input wire clk_i, rst_ni, awake_i, light_i, written_i, vout_short_i, ready_o, thermal_o, short_o,
    input wire [107:0] wanted_ua_i, led_ua_o,
    input wire [5:0] unused_i, disabled_o, starved_q, starved_throughout_q,
    input wire [1:0] pump_mode_o
);

  localparam int SoftStart = longint'(T_SS_US) * CLK_HZ / 1_000_000;
  localparam int Step = longint'(T_PUMP_US) * CLK_HZ / 1_000_000;

  int unsigned running_for, age;
  wire healthy = !thermal_o && !short_o;
  wire running = light_i && healthy;
  wire held = OPEN_HOLDS_2X && disabled_o != 0;

  run_length #(SoftStart) u_running_for (.*, .holds_i(running), .cycles_o(running_for));
  run_length #(4) u_age (.*, .holds_i(1'b1), .cycles_o(age));

  // The sinks that have been short of voltage in every cycle of the pump's present step.
  wire [31:0] into_step = led_power_stage.u_pump.props.starved_for;
  logic [5:0] unbroken_q;
  wire [5:0] unbroken = into_step == 0 ? starved_q : starved_q & unbroken_q;
  wire [5:0] open = pump_mode_o == 2 && into_step == Step - 1 ? unbroken : '0;

  always_ff @(posedge clk_i) unbroken_q <= unbroken;

  always_comb begin
    ready_after_the_soft_start : assert (ready_o == (running_for == SoftStart));
    timer_in_step : assert (led_power_stage.u_soft_start.props.on_for == running_for);
    suspects_in_step : assert (starved_throughout_q == (into_step == 0 ? '1 : unbroken_q));
  end

  always_ff @(posedge clk_i) begin
    if (age >= 1) begin
      if (!$past(running && ready_o)) dark_unless_running : assert (led_ua_o == 0);
      if (!$past(awake_i)) shutdown_enables_every_sink : assert (disabled_o == 0);
      else nothing_else_does : assert (($past(disabled_o) & ~disabled_o) == 0);
      disabled_only_if_open : assert ((disabled_o & ~$past(disabled_o | open)) == 0);

      heat_cuts_the_current : cover ($past(thermal_o && led_ua_o != 0));
      a_short_cuts_the_current : cover ($past(short_o && led_ua_o != 0));
      others_stay_lit : cover ($past(disabled_o) != 0 && led_ua_o != 0);
    end
    if (age >= 2) begin
      if ($past(!awake_i || !healthy, 2) || ($past(written_i, 2) && !$past(held)))
        back_to_1x : assert (pump_mode_o == 0);
      else if ($past(held)) begin
        an_open_sink_lets_no_write_lower_the_pump : assert (pump_mode_o >= $past(pump_mode_o));
        if ($past(held && pump_mode_o != 2, 2))
          and_asks_for_2x : assert ($past(led_power_stage.u_pump.props.starving));
      end
    end
    if (age >= 3) follows_the_short : assert (short_o == $past(vout_short_i, 3));
  end

  for (genvar n = 0; n < 6; n++) begin : g_sink
    wire [17:0] ua = led_ua_o[18*n+:18], wanted_ua = wanted_ua_i[18*n+:18];

    always_ff @(posedge clk_i) begin
      if (age >= 1 && $past(disabled_o[n])) dark_if_disabled : assert (ua == 0);
      if (age >= 4) begin
        if ($past(unused_i[n], 4)) dark_if_unused : assert (ua == 0);
        else if ($past(running && ready_o && !disabled_o[n]))
          otherwise_as_wanted : assert (ua == $past(wanted_ua));
      end
    end
  end

endmodule

bind led_power_stage led_power_stage_props #(CLK_HZ, T_SS_US, T_PUMP_US, OPEN_HOLDS_2X) props (.*);
