// Physical units to clock cycles. The products need 64 bits: 1.4 s at 48 MHz is 6.7e13 us x Hz.
package led_pkg;

  // The fewest clock edges that sample a level of this length, whatever its phase. A timeout of
  // this many cycles is therefore met by a level that meets its limit exactly.
  function automatic integer cycles(input integer us, input integer clk_hz);
    cycles = 32'(64'(us) * 64'(clk_hz) / 64'd1_000_000);
  endfunction

  // The fewest whole cycles that last at least this long.
  function automatic integer cycles_covering_ns(input integer ns, input integer clk_hz);
    cycles_covering_ns = 32'((64'(ns) * 64'(clk_hz) + 64'd999_999_999) / 64'd1_000_000_000);
  endfunction

endpackage
