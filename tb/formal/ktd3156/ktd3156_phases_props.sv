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

  for (genvar n = 0; n < 6; n++) begin : g_channel
    always_comb if (lit_o[n]) age_never_wraps : assert (ktd3156_phases.g_channel[n].age_q != 0);
  end

endmodule

bind ktd3156_phases ktd3156_phases_props #(PERIOD, WIDTH) props (.*);
