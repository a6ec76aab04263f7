// The blocks' own properties hold here too: they time `off`, each fault and each 22 kHz pulse to
// the cycle, and show that the divider's bits are the duty.
module ktd3156_props #(
    parameter int CLK_HZ      = 0,
    parameter int R_ISET_OHM  = 1,
    parameter int T_OFF_US    = 0,
    parameter int T_FAULT_US  = 0,
    parameter int T_HOLD_US   = 0
) (
    input wire clk_i, rst_ni, pwm_i, level, off, measured,
    input wire shutdown_o, analog_o, thermal_o, short_o, uvlo_o,
    input wire [107:0] led_ua_o,
    input wire [17:0] mean_ua_o,
    input wire [5:0] fault_o, enabled_o,
    input wire [1:0] mode_i, mode_o
);

  function automatic int samples(longint us);
    return us * CLK_HZ / 1_000_000;
  endfunction

  localparam int Hold = samples(T_HOLD_US);
  // Maximum LED Current Setting, and F_DIM.
  localparam logic [35:0] FullUa = (64'd2_130_000_000 / R_ISET_OHM + 1) / 2;
  localparam logic [35:0] FixedPeriod = CLK_HZ / 22_000;

  // Table 1. Modes 1 and 2 change over at 25 %, to 1/4 of full scale at 4 times the duty.
  wire [2:0] mode = mode_o + 3'd1;
  wire direct = mode inside {2, 4}, by_4 = mode inside {1, 2};
  wire [17:0] peak_ua = by_4 ? FullUa / 4 : FullUa / 8;

  function automatic logic [35:0] times_gain(logic [35:0] value, logic four);
    return four ? value * 4 : value * 8;
  endfunction

  int unsigned age;

  run_length #(2) u_age (.*, .holds_i(1'b1), .cycles_o(age));

  // The meter: its counts are the lengths of the pin's levels, so they never wrap.
  wire [31:0] high = ktd3156.u_meter.high_q, period = ktd3156.u_meter.period_o;
  wire [31:0] lasted = ktd3156.u_meter.u_hold.props.held + 1;
  logic [31:0] last_high;
  logic was_high, timing;
  wire rose = level && !was_high, held = !shutdown_o && level == was_high && lasted == Hold - 1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {was_high, timing, last_high} <= '0;
    end else begin
      was_high <= level;
      timing   <= rose || timing && !held && !off;
      if (was_high) last_high <= lasted;
    end
  end

  always_comb begin
    meter_in_step : assert ({was_high, timing} == {ktd3156.u_meter.level_q, ktd3156.u_meter.timing_q});
    high_within_its_period : assert (high <= period && (!timing || high < Hold));
    if (shutdown_o) no_timing_asleep : assert (!timing && !was_high);
    else awake_after_a_rise : assert (period != 0);
    if (timing) begin
      timing_ends_on_hold : assert (lasted < Hold);
      if (was_high) counts_the_high : assert (high == lasted && period == lasted);
      else counts_the_low : assert (high == last_high && high != 0 && period == high + lasted);
    end
    if (was_high) a_held_high_is_100_percent : assert (high == period);
    a_reading_at_each_rise_or_hold : assert (measured == (rose && timing || held));
  end

  // The reading being divided, and its duty so far times full scale and times a 22 kHz period.
  wire dividing = ktd3156.u_divider.props.busy, duty_bit = ktd3156.u_divider.bit_o;
  wire [4:0] given = ktd3156.u_divider.props.given;
  wire divided = dividing && given == 18;
  wire [35:0] read_high = ktd3156.u_divider.props.high, read_period = ktd3156.u_divider.props.period;
  wire all_0 = ktd3156.u_divider.props.product == 0, exact = ktd3156.u_divider.remainder_q == 0;
  // A duty at the threshold can read one cycle short.
  wire at_threshold = read_high != 0 && times_gain(read_high + 1'b1, by_4) > read_period;
  wire [35:0] mean, mean_so_far, pulse, pulse_so_far;
  wire clear_i = measured || !dividing;

  long_product #(FullUa) u_mean (.*, .bit_i(duty_bit), .before_o(mean), .product_o(mean_so_far));
  long_product #(FixedPeriod) u_pulse (.*, .bit_i(duty_bit), .before_o(pulse), .product_o(pulse_so_far));

  wire [35:0] whole = FullUa << (given - 1'b1);
  // The bits of a duty under the threshold that can be 1.
  wire [4:0] leading_0s = by_4 ? 3 : 4, low_bits = given - leading_0s;

  always_comb begin
    if (shutdown_o) no_division_asleep : assert (!dividing);
    if (dividing) begin
      scales_in_step : assert (mean == ktd3156.u_mean.props.product && pulse == ktd3156.u_pulse.props.product);
      threshold_in_step : assert (ktd3156.above_q == at_threshold);
      if (given == 0) starts_afresh : assert (mean == 0 && pulse == 0);
      else if (!divided)
        at_most_100_percent_so_far : assert (mean_so_far <= whole - FullUa || mean_so_far == whole && exact);
      else at_most_100_percent : assert (mean <= FullUa << 16);

      if (at_threshold) begin
        if (given < 5) a_1_comes_early : assert (all_0 || mean_so_far >= FullUa);
        else if (!divided) bright_so_far : assert (mean_so_far >= FullUa << (given - 5'd5));
        else bright : assert (mean >= FullUa << 12);
      end else begin
        if (given <= leading_0s) no_1_comes_early : assert (all_0 && pulse_so_far == 0);
        else if (!divided) pulse_fits_so_far : assert (pulse_so_far <= (FixedPeriod << low_bits) - FixedPeriod);
        else pulse_fits : assert (pulse < FixedPeriod << (low_bits - 1'b1));
      end
    end else begin
      threshold_has_shown : assert (ktd3156.above_q == analog_o);
    end
  end

  wire [35:0] pulse_cycles = ktd3156.u_phases.pulse_i;
  wire [5:0] enabled = ktd3156.u_protection.enabled_o;
  // A direct pulse lasts 4 or 8 times the high that starts it.
  wire earned = was_high || timing && period <= times_gain(high, by_4);
  wire leaving_pwm = dividing && at_threshold;

  always_comb begin
    times_as_set : assert (ktd3156.u_pin.OFF_CYCLES == samples(T_OFF_US) &&
        ktd3156.u_protection.FAULT_CYCLES == samples(T_FAULT_US) && ktd3156.u_phases.PERIOD == FixedPeriod);
    phases_as_wired : assert (ktd3156.u_phases.rest_lit_i == analog_o &&
        ktd3156.u_phases.in_use_i == ~(ktd3156.u_protection.strapped_q | fault_o));
    never_over_full_scale : assert (mean_ua_o <= FullUa);
    if (analog_o) analog_dimming_is_never_dark : assert (mean_ua_o >= FullUa / 16);
    if (shutdown_o) shutdown_forgets_all : assert ({mean_ua_o, analog_o, fault_o, pulse_cycles} == 0);
  end

  always_ff @(posedge clk_i) begin
    if (age == 2) begin
      follows_the_pins : assert ({ktd3156.u_pin.pwm_i, ktd3156.mode} == $past({pwm_i, mode_i}, 2));
    end
    if (rst_ni && $past(rst_ni)) begin
      reads_the_mode : assert (mode_o == $past(measured || shutdown_o ? ktd3156.mode : mode_o));
      tells_what_is_enabled : assert (enabled_o == $past(enabled));

      if ($past(measured && !off)) begin
        divides_each_reading : assert (dividing && given == 0);
        if ($past(rose)) reads_a_period : assert (read_high == $past(last_high) && read_period == $past(last_high + lasted));
        else reads_a_held_pin : assert (read_high == ($past(level) ? read_period : 0));
      end else if ($past(dividing && !divided && !off)) begin
        finishes_dividing : assert (dividing && given == $past(given) + 1'b1);
      end

      if ($past(divided && !off)) begin
        changes_over_at_the_threshold : assert (analog_o == $past(at_threshold));
        mean_is_full_scale_times_duty : assert (mean_ua_o == $past(mean) >> 16);
        fixed_pulse_is_gain_times_duty : assert (pulse_cycles == $past(at_threshold || direct ? 36'd0 : times_gain(pulse, by_4) >> 16));
      end else if (!$past(off)) begin
        only_a_reading_changes_the_brightness : assert ($stable({mean_ua_o, analog_o, pulse_cycles}));
      end
      if ($past(shutdown_o || thermal_o || short_o || uvlo_o)) dark_when_stopped : assert (led_ua_o == 0);

      reaches_full_scale : cover (led_ua_o[17:0] == FullUa);
      dims_at_22_khz : cover ($past(!analog_o && !direct) && led_ua_o != 0);
      a_direct_pulse_outlasts_its_high : cover ($past(!analog_o && direct && !was_high) && led_ua_o != 0);
      shutdown_cuts_the_current : cover ($past(shutdown_o && led_ua_o != 0));
      heat_cuts_the_current : cover ($past(thermal_o && led_ua_o != 0));
      others_stay_lit : cover ($past(fault_o) != 0 && led_ua_o != 0);
    end
  end

  for (genvar n = 0; n < 6; n++) begin : g_sink
    wire [17:0] ua = led_ua_o[18*n+:18];

    always_ff @(posedge clk_i) begin
      if (rst_ni && $past(rst_ni)) begin
        if ($past(fault_o[n]) || !enabled_o[n]) dark_if_disabled : assert (ua == 0);
        else if ($past(analog_o)) steady_in_analog_dimming : assert (ua == $past(mean_ua_o));
        else if ($past(direct)) direct_pulse_at_the_peak : assert (ua == $past(earned || leaving_pwm ? peak_ua : 18'd0));
        else fixed_pulse_at_the_peak : assert (ua == $past(ktd3156.u_phases.lit_o[n] ? peak_ua : 18'd0));

        if (enabled_o[n] && $past(direct && was_high)) never_dark_while_high : assert (ua != 0);
      end
    end
  end

endmodule

bind ktd3156 ktd3156_props #(CLK_HZ, R_ISET_OHM, T_OFF_US, T_FAULT_US, T_HOLD_US) props (.*);
