// The margin that every host controller keeps to a datasheet's limits.
package led_host_pkg;

  // The fewest whole cycles that last this long and 10 % more.
  function automatic integer cycles_beyond_ns(input integer ns, input integer clk_hz);
    cycles_beyond_ns = 32'((64'(ns) * 64'(clk_hz) * 64'd11 + 64'd9_999_999_999) / 64'd10_000_000_000);
  endfunction

endpackage
