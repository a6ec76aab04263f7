// The clock under Icarus: a second top module that drives the design's clk_i.
module harness_clock;

  parameter longint HZ = 48_000_000;

  // Rising edge n is at n / HZ, rounded down to a picosecond, as in ledmodels.Clock.
  localparam longint Period = 64'd1_000_000_000_000 / HZ;
  localparam longint Remainder = 64'd1_000_000_000_000 % HZ;

  reg clk = 1'b0;
  longint fraction = 0;

  assign `TOP.clk_i = clk;

  always begin
    #(Period / 2) clk = 1'b0;
    if (Remainder != 0) begin
      fraction = fraction + Remainder;
      if (fraction >= HZ) #1 fraction = fraction - HZ;
    end
    #(Period - Period / 2) clk = 1'b1;
  end

  initial begin
    if ($test$plusargs("waves")) begin
      $dumpfile("waves.fst");
      $dumpvars(0, `TOP);
    end
  end

endmodule
