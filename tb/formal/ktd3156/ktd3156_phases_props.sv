module ktd3156_phases_props #(
    parameter int PERIOD = 1,
    parameter int WIDTH  = 1
) (
    input wire clk_i, rst_ni, rest_lit_i, resting, turn,
    input wire [5:0] in_use_i, in_use_q, lit_o,
    input wire [5:1] waiting_q,
    input wire [2:0] sharers_q,
    input wire [WIDTH-1:0] pulse_i,
    input wire [WIDTH:0] credit_q
);

  always_comb begin
    credit_never_wraps : assert (int'($signed(credit_q)) inside {[-6 : PERIOD - 1]});
    shared_among_those_in_use : assert (sharers_q == $countones(in_use_q));
    only_those_in_use_wait : assert ((waiting_q & ~in_use_q[5:1]) == 0);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if ($past(resting)) begin
        all_rest_alike : assert (lit_o == {6{$past(rest_lit_i)}});
      end else begin
        one_starts_at_a_time : assert ($countones(lit_o & ~$past(lit_o)) <= $past(turn));
        only_those_in_use_start : assert ((lit_o & ~$past(lit_o | in_use_i)) == 0);
        pulses_overlap : cover (lit_o == 6'b100001 && $past(lit_o) == 6'b100000);
      end
    end
  end

  // Of n channels, the k-th starts k/n of the way through each period, to the next whole cycle.
  logic [WIDTH-1:0] phase;
  logic [5:0] started;
  wire [5:0] to_start = in_use_q & ~started;
  wire [5:0] next = to_start & ~(to_start - 6'd1);
  wire [2:0] turns = $countones(started);
  wire [WIDTH+2:0] passed = phase * sharers_q, due = turns * PERIOD;
  wire [5:0] starts = passed >= due ? next : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {phase, started} <= '0;
    else if (resting || phase == PERIOD - 1) {phase, started} <= '0;
    else {phase, started} <= {phase + 1'b1, started | starts};
  end

  always_comb begin
    rests_with_no_pulse_or_new_sharers : assert (resting == (pulse_i == 0 || in_use_i != in_use_q));
    within_the_period : assert (phase < PERIOD && (started & ~in_use_q) == 0);
    if (in_use_q != 0) begin
      evenly_spread : assert (turn == (starts != 0));
      credit_in_step : assert ((WIDTH + 3)'($signed(credit_q)) == due - passed - 1'b1);
      no_turn_is_late : assert (passed < due + sharers_q && (phase == 0) == (started == 0));
      waiting_in_step : assert ({waiting_q, 1'b0} == (started == 0 ? '0 : to_start));
    end
  end

  for (genvar n = 0; n < 6; n++) begin : g_channel
    // How long the pulse has lasted, this cycle included.
    logic [WIDTH-1:0] age;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) age <= 1;
      else age <= resting || starts[n] || !lit_o[n] ? 1 : age + 1'b1;
    end

    always_comb if (lit_o[n]) age_in_step : assert (ktd3156_phases.g_channel[n].age_q == age && age != 0);

    always_ff @(posedge clk_i) begin
      if (rst_ni && $past(rst_ni) && !$past(resting))
        a_pulse_has_its_length : assert (lit_o[n] == $past(starts[n] || lit_o[n] && age < pulse_i));
    end
  end

endmodule

bind ktd3156_phases ktd3156_phases_props #(PERIOD, WIDTH) props (.*);
