// Times each period of the filtered pin, rise to rise. A pin that stops reads as 0 % or 100 %.
`default_nettype none

module ktd3156_meter #(
    parameter int HOLD_CYCLES = 16,
    // Enough for HOLD_CYCLES. No level is timed for longer, so neither counter can wrap.
    parameter int WIDTH       = 5
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire              level_i,
    input  wire              awake_i,
    input  wire              off_i,
    // high_o over period_o is the duty in this cycle.
    output logic             valid_o,
    output logic [WIDTH-1:0] high_o,
    output logic [  WIDTH:0] period_o,
    // The pin has been high for high_so_far_o of the period_o cycles since it rose.
    output logic             timing_o,
    output logic [WIDTH-1:0] high_so_far_o
);

  logic level_q, timing_d, timing_q, rose, held, restart;
  logic [1:0] state_d, state_q;
  logic [WIDTH-1:0] high_q;

  assign rose = level_i && !level_q;

  // A level's first cycle is its edge, which restarts the timeout.
  led_timeout #(.CYCLES(HOLD_CYCLES - 1)) u_hold (
      .clk_i,
      .rst_ni,
      .run_i (awake_i && level_i == level_q),
      .fire_o(held)
  );

  assign timing_d = rose || (timing_q && !held && !off_i);
  assign restart  = rose || !timing_q;

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {level_i, timing_d};
  assign {level_q, timing_q} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {state_q, high_q, period_o} <= '0;
    end else begin
      state_q <= state_d;
      if (restart) begin
        high_q   <= WIDTH'(1);
        period_o <= (WIDTH + 1)'(1);
      end else begin
        period_o <= period_o + 1'b1;
        if (level_i) high_q <= high_q + 1'b1;
      end
    end
  end

  // A pin held high has been high for the whole period.
  assign valid_o = held || (rose && timing_q);
  assign high_o  = level_i ? high_q : '0;

  assign timing_o = timing_q && !held;
  assign high_so_far_o = high_q;

endmodule

`default_nettype wire
