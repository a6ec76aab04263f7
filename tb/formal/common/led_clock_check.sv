// Stands in for the real one, so that a slow clock can bring whole microseconds within a cover's reach.
module led_clock_check #(
    parameter int CLK_HZ = 0,
    parameter int MIN_HZ = 0
) ();
endmodule
