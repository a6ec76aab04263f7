// Types and current tables of the full SM8133B design.
`timescale 1ns / 1ps
package charger_pkg;
  typedef struct packed {
    logic [3:0] grouping, dim_a, dim_b, dim_flash, on, system;
  } regs_t;

  typedef enum logic [1:0] {LDO_RUN, LDO_WAIT, LDO_DEAD} ldo_state_t;

  function automatic logic [17:0] backlight_ua(input logic [3:0] code, input logic half);
    backlight_ua = code * (half ? 18'd1000 : 18'd2000);
  endfunction

  function automatic logic [17:0] flash_ua(input logic [3:0] code, input logic half);
    case (code)
      4'h0: flash_ua = 0;
      4'h1: flash_ua = half ? 5000 : 10000;
      4'h2: flash_ua = half ? 10000 : 20000;
      4'h3: flash_ua = half ? 15000 : 30000;
      4'h4: flash_ua = half ? 20000 : 40000;
      4'h5: flash_ua = half ? 25000 : 50000;
      4'h6: flash_ua = half ? 30000 : 60000;
      4'h7: flash_ua = half ? 35000 : 70000;
      4'h8: flash_ua = half ? 40000 : 80000;
      4'h9: flash_ua = half ? 45000 : 90000;
      4'hA: flash_ua = half ? 50000 : 100000;
      4'hB: flash_ua = half ? 55000 : 110000;
      4'hC: flash_ua = half ? 60000 : 120000;
      4'hD: flash_ua = half ? 65000 : 130000;
      4'hE: flash_ua = half ? 70000 : 140000;
      4'hF: flash_ua = half ? 75000 : 150000;
    endcase
  endfunction
endpackage
