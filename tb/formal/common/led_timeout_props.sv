module led_timeout_props #(
    parameter int CYCLES = 1,
    parameter int REPEAT = 0
) (
    input wire clk_i, rst_ni, run_i, fire_o
);

  localparam int Cycles = CYCLES > 1 ? CYCLES : 1;

  int unsigned held;
  wire due = run_i && held == Cycles - 1;

  run_length #(Cycles) u_held (.*, .holds_i(run_i && !(REPEAT != 0 && due)), .cycles_o(held));

  always_comb begin
    fires_on_its_cycle_and_no_other : assert (fire_o == due);
    never_wraps : assert (int'($signed(led_timeout.count_q)) == Cycles - 2 - int'(held));
    if (REPEAT != 0) never_rests : assert (held < Cycles);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      fires : cover (fire_o);
      runs_on : cover ($past(fire_o) && run_i);
      one_cycle_short : cover (!run_i && held == Cycles - 1);
    end
  end

endmodule

bind led_timeout led_timeout_props #(CYCLES, REPEAT) props (.*);
