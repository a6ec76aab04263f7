module sm8133b_sinks_props #(
    parameter int SOFT_START_CYCLES = 1
) (
    input wire clk_i, rst_ni, written_i, ready_o, starved_q,
    input wire [3:0] grouping_i,
    input wire [11:0] dimming_i,
    input wire [2:0] halved_i, on_i,
    input wire [6:0] dropout_i, unused_i,
    input wire [125:0] led_ua_o,
    input wire [1:0] pump_mode_o
);

  int unsigned on_for, age;
  wire [6:0] drawing;

  run_length #(SOFT_START_CYCLES) u_on_for (.*, .holds_i(on_i != 0), .cycles_o(on_for));
  run_length #(4) u_age (.*, .holds_i(1'b1), .cycles_o(age));

  always_comb begin
    ready_after_the_soft_start : assert (ready_o == (on_for == SOFT_START_CYCLES));
    timer_in_step : assert (sm8133b_sinks.u_soft_start.props.on_for == on_for);
  end

  always_ff @(posedge clk_i) begin
    if (age >= 1 && on_i != 0 && !$past(written_i))
      writes_are_announced : assume ($stable({grouping_i, dimming_i, halved_i}));
    if (age >= 2 && $past(written_i || on_i == 0, 2)) back_to_x1 : assert (pump_mode_o == 0);
    if (age >= 4) begin
      only_a_lit_sink_starves : assert (starved_q == |($past(dropout_i, 3) & drawing));

      boosts : cover (pump_mode_o == 1);
      one_unused : cover ($past(unused_i, 4) == 1 && drawing == 7'b1111110);
      one_group_off : cover ($past(drawing) == '1 && drawing == 7'b1001111);
    end
  end

  for (genvar led = 1; led <= 7; led++) begin : g_sink
    wire [17:0] ua = led_ua_o[18*(led-1)+:18];
    // 2, 1, 0 for the A group, the B group and DIN7.
    wire [1:0] group = led == 7 ? 0 : led >= 3 && 1'(grouping_i >> (6 - led)) ? 1 : 2;
    // LED drive current: fifteenths of 30 or 15 mA, and of 150 or 75 mA for DIN7.
    wire [17:0] step_ua = led == 7 ? (halved_i[0] ? 5_000 : 10_000) : halved_i[group] ? 1_000 : 2_000;
    wire [17:0] wanted_ua = step_ua * dimming_i[4*group+:4];

    assign drawing[led-1] = ua != 0;

    always_ff @(posedge clk_i) begin
      if (age >= 1 && !$past(ready_o && on_i[group])) dark_unless_on_and_ready : assert (ua == 0);
      else if (age >= 4 && $past(unused_i[led-1], 4)) dark_if_unused : assert (ua == 0);
      else if (age >= 4) otherwise_as_in_the_table : assert (ua == $past(wanted_ua));
    end
  end

endmodule

bind sm8133b_sinks sm8133b_sinks_props #(SOFT_START_CYCLES) props (.*);
