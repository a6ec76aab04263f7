// The clock under Icarus: a second top module that drives the design's clk_i. An HZ of 0 is none.
module harness_clock;

  parameter longint HZ = 48_000_000;

  // Rising edge n is at n / HZ, rounded down to a picosecond, as in ledmodels.Clock.
  localparam longint Period = 64'd1_000_000_000_000 / HZ;
  localparam longint Remainder = 64'd1_000_000_000_000 % HZ;

  // Unknown at first: a fall at time 0 would clock a design before its inputs have levels.
  reg clk;
  string waves_file = "waves.fst";
  longint fraction = 0;

  assign `TOP.clk_i = clk;

  initial while (HZ != 0) begin
    #(Period / 2) clk = 1'b0;
    if (Remainder != 0) begin
      fraction = fraction + Remainder;
      if (fraction >= HZ) #1 fraction = fraction - HZ;
    end
    #(Period - Period / 2) clk = 1'b1;
  end

  initial begin
    if ($test$plusargs("waves")) begin
      if ($value$plusargs("file_of_waves=%s", waves_file));
      $dumpfile(waves_file);
      $dumpvars(0, `TOP);
    end
  end

endmodule
