// A datasheet's limits in cycles. Written apart from led_pkg, so that the two share no mistake.
package limits_pkg;

  localparam longint Ns = 1;
  localparam longint Us = 1000 * Ns;
  localparam longint Ms = 1000 * Us;
  localparam longint Second = 1000 * Ms;

  // The fewest cycles that meet a minimum.
  function automatic int at_least(longint ns, longint clk_hz);
    return int'((ns * clk_hz + Second - 1) / Second);
  endfunction

  // The most cycles that meet a maximum.
  function automatic int at_most(longint ns, longint clk_hz);
    return int'(ns * clk_hz / Second);
  endfunction

  // What a timer that stops at `limit` shows after this many cycles.
  function automatic int capped(int elapsed, int limit);
    return elapsed < limit ? elapsed : limit;
  endfunction

endpackage
