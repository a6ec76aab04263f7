// KTD3156 in mode 1, in Verilog-2001: non-ANSI ports, no timescale, no reset,
// the falling clock edge, one synchroniser stage, and plain * and /.
// Choices: the duty is read from one rise to the next and used unfiltered; the
// sinks stay dark until the first reading and hold the last one until the
// timeout. One timeout serves both levels: low is off, high is 100 %. A level
// must last two clocks. The six sinks start a sixth of a period apart.
module dimmer (ck, dim, iled);
  parameter CLK_HZ   = 10000000;
  parameter T_OFF_US = 15000;
  parameter F_DIM_HZ = 22000;

  input ck;
  input dim;
  output [107:0] iled;

  localparam FULL_UA = 1065000 / 53;
  localparam FRAME   = CLK_HZ / F_DIM_HZ;
  localparam TIMEOUT = CLK_HZ / 1000000 * T_OFF_US;

  reg        sample = 0, last = 0, level = 0;
  reg [17:0] age = 0;   // clocks since the last edge
  reg [17:0] high = 0;  // the last high time, or 0 if it timed out
  reg [14:0] mean = 0;  // microamperes

  always @(negedge ck) begin
    sample <= dim;
    last   <= sample;
    if (sample == last && last != level) begin
      level <= last;
      age   <= 1;
      if (level) high <= age < TIMEOUT ? age : 0;
      else if (high != 0) mean <= 40'd1 * FULL_UA * high / (high + age);
    end else if (age < TIMEOUT) age <= age + 1;
    else begin
      high <= 0;
      mean <= level ? FULL_UA : 0;
    end
  end

  wire analog = mean >= FULL_UA / 4;

  reg [9:0] phase = 0;
  always @(negedge ck) phase <= phase == FRAME - 1 ? 0 : phase + 1;

  genvar i;
  generate
    for (i = 0; i < 6; i = i + 1) begin : sink
      reg [11:0] left = 0;  // clocks until this pulse ends
      always @(negedge ck)
        if (phase == i * FRAME / 6) left <= (4 * FRAME * mean + FULL_UA / 2) / FULL_UA;
        else if (left) left <= left - 1;
      assign iled[18*i+17:18*i] = analog ? mean : left && mean ? FULL_UA / 4 : 0;
    end
  endgenerate
endmodule
