module ktd3156_host_props
  import limits_pkg::*;
#(
    parameter int CLK_HZ = 0
) (
    input wire clk_i, rst_ni, cmd_valid_i, cmd_ready_o, pwm_o, taken_q, wrap,
    input wire [7:0] cmd_duty_i, asked_q, duty_q
);

  // Electrical Characteristics: F_PWM is 100 Hz to 30 kHz; D_PWM is 4 % or more at 20 kHz.
  localparam int Fastest = (CLK_HZ - 1) / 30_000 + 1;
  localparam int Slowest = CLK_HZ / 100;
  localparam int Shortest = at_least(2 * Us, CLK_HZ);
  localparam int TOff = at_least(20 * Ms, CLK_HZ);
  // Assumed: by this time a high reads as 100 %, and is no part of a period.
  localparam int Steady = at_least(11 * Ms, CLK_HZ);

  pin_timer #(TOff) pin (.*, .pin_i(pwm_o));

  logic was_steady_q, off_asked_q;
  wire was_steady = pin.fell ? pin.ended >= Steady : was_steady_q;
  wire wakes = pin.rose && pin.ended == TOff;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {was_steady_q, off_asked_q} <= 2'b01;
    else begin
      was_steady_q <= was_steady;
      if (cmd_valid_i && cmd_ready_o) off_asked_q <= cmd_duty_i == 0;
    end
  end

  always_comb begin
    if (pin.changed) no_level_too_short : assert (pin.ended >= Shortest);
    if (pin.rose) at_most_30_khz : assert (pin.period >= Fastest);
    if (pin.rose && !wakes) begin
      a_gap_or_a_whole_shutdown : assert (pin.ended <= Slowest);
      at_least_100_hz : assert (pin.period <= Slowest || was_steady);
    end
    if (cmd_ready_o && off_asked_q) ready_once_shut_down : assert (!pwm_o && pin.age == TOff);

    a_wake : cover (wakes);
    a_pulse : cover (pin.fell);
  end

  // The rest ties the pin's timer to the host's state, which makes the rules inductive.
  wire [7:0] duty = ktd3156_host.u_pwm.props.duty;
  wire [7:0] steps = ktd3156_host.u_pwm.props.steps;
  wire signed [31:0] step = ktd3156_host.StepCycles;
  wire signed [31:0] min_steps = ktd3156_host.MinSteps;
  wire signed [31:0] periods_left = 32'(ktd3156_host.periods_q);
  wire waiting = !cmd_ready_o && !taken_q;

  function automatic logic is_level(int value);
    return value inside {0, 255};
  endfunction

  function automatic logic is_sendable(int value);
    return is_level(value) || value >= min_steps && 255 - value >= min_steps;
  endfunction

  function automatic int periods_for(int level);
    return level == 0 ? ktd3156_host.OffPeriods : ktd3156_host.FullPeriods;
  endfunction

  // The cycles of this step, gap, period and level; -1 in the first after reset. Counters spare the
  // solver most products.
  logic signed [$clog2(TOff)+2:0] step_for, gap_for, period_for, level_for, level_needs;
  // The whole periods for which a level has been sent, up to those that it needs.
  logic [9:0] periods_q;
  wire signed [31:0] periods = 32'(periods_q);
  wire signed [31:0] gap_steps = int'(steps) - int'(duty);

  assign step_for = (ktd3156_host.u_pwm.step_q ? step : ktd3156_host.u_pwm.u_step.props.held) - 1;
  assign gap_for = gap_steps >= min_steps ? Shortest : capped(gap_steps * step + step_for, Shortest);
  assign level_needs = duty == 0 ? TOff : Steady;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {period_for, level_for} <= '1;
      periods_q <= 0;
    end else begin
      period_for <= wrap ? 0 : period_for + 1;
      level_for  <= capped(level_for + 1, level_needs);
      if (wrap) periods_q <= capped(periods + 1, periods_for(duty));
      if (wrap && duty_q != duty) {level_for, periods_q} <= '0;
    end
  end

  always_comb begin
    one_thing_at_a_time : assert (!(cmd_ready_o && taken_q));
    duties_in_step : assert (is_sendable(duty) && is_sendable(duty_q));
    off_in_step : assert (off_asked_q == ((taken_q ? asked_q : duty_q) == 0));
    period_in_step : assert (period_for == int'(steps) * step + step_for);
    if (duty_q != duty)
      next_in_step : assert (waiting && (!is_level(duty_q) || periods_left >= periods_for(duty_q)));
    if (is_level(duty)) begin
      periods_in_range : assert (periods <= periods_for(duty));
      cycles_in_step : assert (level_for == capped(periods * (255 * step) + period_for, level_needs));
      if (waiting && duty_q == duty)
        wait_in_step : assert (periods + periods_left + 1 >= periods_for(duty));
      else level_has_lasted : assert (periods == periods_for(duty));
    end
  end

  // The pin follows the steps a cycle late.
  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      rise_in_step : assert (pin.since_rise >= $past(period_for));
      if ($past(is_level(duty))) level_in_step : assert (pin.age >= $past(level_for));
      else if (pwm_o) begin
        pulse_in_step : assert (pin.age >= Steady
                                || pin.age == $past(period_for) && pin.since_rise == pin.age);
      end else begin
        gap_in_step : assert (pin.age >= $past(gap_for) && pin.age <= $past(period_for));
        last_rise_in_step : assert (was_steady || pin.since_rise == $past(period_for));
      end
    end
  end

endmodule

bind ktd3156_host ktd3156_host_props #(CLK_HZ) props (.*);
