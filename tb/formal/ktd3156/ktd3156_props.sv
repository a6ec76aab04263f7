// The blocks' own properties hold here too: they time `off` and each fault to the cycle.
module ktd3156_props #(
    parameter int CLK_HZ      = 0,
    parameter int R_ISET_OHM  = 1,
    parameter int T_OFF_US    = 0,
    parameter int T_FAULT_US  = 0,
    parameter int T_HOLD_US   = 0
) (
    input wire clk_i, rst_ni, level, off, measured, divided, duty_bit,
    input wire shutdown_o, analog_o, thermal_o, short_o, uvlo_o,
    input wire [107:0] led_ua_o,
    input wire [17:0] mean_ua_o,
    input wire [5:0] fault_o, enabled_o
);

  function automatic int samples(longint us);
    return us * CLK_HZ / 1_000_000;
  endfunction

  localparam int Hold = samples(T_HOLD_US);
  localparam longint FullUa = (64'd2_130_000_000 / R_ISET_OHM + 1) / 2;

  always_comb begin
    timeouts_as_set : assert (ktd3156.u_pin.OFF_CYCLES == samples(T_OFF_US) &&
        ktd3156.u_protection.FAULT_CYCLES == samples(T_FAULT_US));
    never_over_full_scale : assert (mean_ua_o <= FullUa);
    if (shutdown_o) shutdown_forgets_all : assert ({mean_ua_o, analog_o, fault_o, ktd3156.direct_lit} == 0);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if (!$past(divided || off))
        only_a_reading_changes_the_brightness : assert ($stable({mean_ua_o, analog_o}));
      if ($past(shutdown_o || thermal_o || short_o || uvlo_o)) dark_when_stopped : assert (led_ua_o == 0);

      reaches_full_scale : cover (led_ua_o[17:0] == FullUa);
      dims_by_pwm : cover ($past(!analog_o && led_ua_o != 0));
      shutdown_cuts_the_current : cover ($past(shutdown_o && led_ua_o != 0));
      heat_cuts_the_current : cover ($past(thermal_o && led_ua_o != 0));
      others_stay_lit : cover ($past(fault_o) != 0 && led_ua_o != 0);
    end
  end

  for (genvar n = 0; n < 6; n++) begin : g_sink
    wire [17:0] ua = led_ua_o[18*n+:18];

    always_ff @(posedge clk_i) begin
      if (rst_ni && $past(rst_ni)) begin
        if ($past(fault_o[n] || !enabled_o[n])) dark_if_disabled : assert (ua == 0);
        else if ($past(analog_o)) steady_in_analog_dimming : assert (ua == $past(mean_ua_o));
        else a_pulse_is_at_the_threshold : assert (ua inside {0, FullUa / 4, FullUa / 8});
      end
    end
  end

  // The meter: its counts are the lengths of the pin's levels, so they never wrap.
  wire was_high = ktd3156.u_meter.level_q, timing = ktd3156.u_meter.timing_q;
  wire [31:0] high = ktd3156.u_meter.high_q, period = ktd3156.u_meter.period_o;
  wire [31:0] lasted = ktd3156.u_meter.u_hold.props.held + 1;

  always_comb begin
    high_within_its_period : assert (high <= period && (!timing || high < Hold));
    if (shutdown_o) no_timing_asleep : assert (!timing && !was_high);
    else awake_after_a_rise : assert (period != 0);
    if (timing) begin
      timing_ends_on_hold : assert (lasted < Hold);
      if (was_high) counts_the_high : assert (high == lasted && period == lasted);
      else counts_the_low : assert (period == high + lasted);
    end
    if (was_high) a_held_high_is_100_percent : assert (high == period);
    a_reading_at_each_rise_or_hold : assert (measured ==
        (level && !was_high && timing || !shutdown_o && level == was_high && lasted == Hold - 1));
  end

  // The division: the bits so far never make more than 100 %, and reach it only with no remainder.
  wire [4:0] steps = ktd3156.u_divider.steps_q;
  wire [31:0] remainder = ktd3156.u_divider.remainder_q, divisor = ktd3156.u_divider.divisor_q;
  wire [33:0] sum = ktd3156.u_mean.sum_q;
  wire [33:0] next_sum = 2 * sum + (duty_bit ? FullUa : 0), whole = FullUa << (18 - steps);

  always_comb begin
    steps_never_wrap : assert (steps <= 19);
    if (shutdown_o) no_division_asleep : assert (steps == 0);
    if (steps != 0) remainder_in_range : assert (remainder < 2 * divisor);
    if (steps == 19) starts_afresh : assert (next_sum == 0 && remainder <= divisor);
    if (steps inside {[2 : 18]})
      at_most_100_percent_so_far : assert (next_sum <= whole - FullUa || next_sum == whole && remainder == 0);
    if (steps == 1) at_most_100_percent : assert (sum <= FullUa << 16);
  end

endmodule

bind ktd3156 ktd3156_props #(CLK_HZ, R_ISET_OHM, T_OFF_US, T_FAULT_US, T_HOLD_US) props (.*);
