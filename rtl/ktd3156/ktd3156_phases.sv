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

  logic [5:0] in_use_q, waiting, first;
  // Those yet to start in this period, once another has.
  logic [5:1] waiting_q;
  logic [2:0] sharers_q, sharers;
  logic [WIDTH:0] credit_q;
  logic resting, turn;

  // The spread starts anew whenever a channel drops out or comes back.
  assign resting = pulse_i == '0 || in_use_i != in_use_q;
  assign sharers = 3'(in_use_i[0]) + 3'(in_use_i[1]) + 3'(in_use_i[2])
                 + 3'(in_use_i[3]) + 3'(in_use_i[4]) + 3'(in_use_i[5]);

  // Each cycle costs one credit a channel, and each turn earns PERIOD: so n channels get exactly
  // n turns a period, with no division.
  assign turn = credit_q[WIDTH];
  assign waiting = waiting_q != '0 ? {waiting_q, 1'b0} : in_use_q;
  assign first = waiting & -waiting;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {in_use_q, sharers_q, waiting_q} <= '0;
      credit_q <= '1;
    end else if (resting) begin
      in_use_q  <= in_use_i;
      sharers_q <= sharers;
      waiting_q <= '0;
      credit_q  <= '1;
    end else if (turn) begin
      waiting_q <= waiting[5:1] & ~first[5:1];
      credit_q  <= credit_q + (WIDTH + 1)'(PERIOD) - (WIDTH + 1)'(sharers_q);
    end else begin
      credit_q <= credit_q - (WIDTH + 1)'(sharers_q);
    end
  end

  for (genvar n = 0; n < 6; n++) begin : g_channel
    logic [WIDTH-1:0] age_q;
    logic lit_q, start;

    assign start = turn && first[n];

    // A new length acts on the pulse in progress, but never lights one that has ended.
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        age_q <= WIDTH'(1);
        lit_q <= 1'b0;
      end else if (resting || start || !lit_q) begin
        age_q <= WIDTH'(1);
        lit_q <= resting ? rest_lit_i : start;
      end else begin
        age_q <= age_q + 1'b1;
        lit_q <= age_q < pulse_i;
      end
    end

    assign lit_o[n] = lit_q;
  end

endmodule

`default_nettype wire
