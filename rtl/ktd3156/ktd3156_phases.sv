// 22 kHz dimming: the channels in use take turns to start a pulse, evenly spread over the period.
`default_nettype none

module ktd3156_phases #(
    parameter int PERIOD = 16,
    // Enough for PERIOD.
    parameter int WIDTH  = 5
) (
    input  wire              clk_i,
    input  wire              rst_ni,
    // A pulse's length in cycles. With 0 every channel rests at rest_lit_i.
    input  wire  [WIDTH-1:0] pulse_i,
    input  wire              rest_lit_i,
    input  wire  [      5:0] in_use_i,
    output logic [      5:0] lit_o
);

  logic [5:0] in_use_q, waiting, first, lit_d;
  // Those yet to start in this period, once another has.
  logic [5:1] waiting_d, waiting_q;
  logic [2:0] sharers_q, sharers;
  logic [WIDTH:0] credit_q;
  logic resting, turn;
  logic [6*WIDTH-1:0] ages_d, ages_q;
  logic [19:0] state_d, state_q;

  // The spread starts anew whenever a channel drops out or comes back.
  assign resting = pulse_i == '0 || in_use_i != in_use_q;
  assign sharers = 3'(in_use_i[0]) + 3'(in_use_i[1]) + 3'(in_use_i[2])
                 + 3'(in_use_i[3]) + 3'(in_use_i[4]) + 3'(in_use_i[5]);

  // Each cycle costs one credit a channel, and each turn earns PERIOD: so n channels get exactly
  // n turns a period, with no division.
  assign turn = credit_q[WIDTH];
  assign waiting = waiting_q != '0 ? {waiting_q, 1'b0} : in_use_q;
  assign first = waiting & -waiting;
  assign waiting_d = resting ? '0 : turn ? waiting[5:1] & ~first[5:1] : waiting_q;

  for (genvar n = 0; n < 6; n++) begin : g_channel
    logic [WIDTH-1:0] age_q;
    logic start, ageing;

    assign age_q  = ages_q[WIDTH*n+:WIDTH];
    assign start  = turn && first[n];
    assign ageing = lit_o[n] && !start;
    assign ages_d[WIDTH*n+:WIDTH] = ageing ? age_q + 1'b1 : WIDTH'(1);
    // A new length acts on the pulse in progress, but never lights one that has ended.
    assign lit_d[n] = resting ? rest_lit_i : ageing ? age_q < pulse_i : start;
  end

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {in_use_i, sharers, waiting_d, lit_d};
  assign {in_use_q, sharers_q, waiting_q, lit_o} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q  <= '0;
      ages_q   <= {6{WIDTH'(1)}};
      credit_q <= '1;
    end else begin
      state_q <= state_d;
      if (resting) begin
        ages_q   <= {6{WIDTH'(1)}};
        credit_q <= '1;
      end else begin
        ages_q <= ages_d;
        if (turn) credit_q <= credit_q + (WIDTH + 1)'(PERIOD) - (WIDTH + 1)'(sharers_q);
        else credit_q <= credit_q - (WIDTH + 1)'(sharers_q);
      end
    end
  end

endmodule

`default_nettype wire
