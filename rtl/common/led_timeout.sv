// A condition that has to last: fires on the last of CYCLES cycles in a row with run_i high.
`default_nettype none

module led_timeout #(
    parameter int CYCLES = 16,
    // 1: fire every CYCLES cycles while run_i lasts. 0: fire once.
    parameter int REPEAT = 0
) (
    input  wire  clk_i,
    input  wire  rst_ni,
    input  wire  run_i,
    output logic fire_o
);

  // Counts down through -1, so that the sign bit marks the last cycle with no comparator to wait
  // for. A one-shot rests at -2. A time of under one cycle counts as one.
  localparam int Sign = CYCLES > 2 ? $clog2(CYCLES - 1) : 1;
  localparam logic [Sign:0] Start = (Sign + 1)'(CYCLES < 1 ? -1 : CYCLES - 2);

  logic [Sign:0] count_q;
  logic negative, last, spent, restart;

  assign negative = count_q[Sign];
  assign last     = negative && count_q[0];
  assign spent    = negative && !last;
  assign restart  = !run_i || (REPEAT != 0 && last);
  assign fire_o   = run_i && last;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) count_q <= Start;
    else if (restart) count_q <= Start;
    else if (!spent) count_q <= count_q - 1'b1;
  end

endmodule

`default_nettype wire
