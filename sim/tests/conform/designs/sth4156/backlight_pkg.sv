// Types and current tables of the STH4156 in backlight.sv.
package backlight_pkg;
  typedef enum logic [1:0] {ASLEEP, STARTING, RUNNING, HALTED} state_e;
  typedef enum logic [1:0] {PUMP_1X, PUMP_1X5, PUMP_2X} pump_e;

  function automatic logic [17:0] pick(input logic [2:0] scale, input int max20,
                                       input int max30, input int max15);
    return scale == 3'd2 ? max30 : scale == 3'd3 ? max15 : max20;
  endfunction

  function automatic logic [17:0] level_ua(input logic [2:0] scale, input logic [4:0] code);
    case (code)
      5'd1:    return pick(scale, 20000, 30000, 15000);
      5'd2:    return pick(scale, 17800, 26700, 13300);
      5'd3:    return pick(scale, 15900, 23800, 11900);
      5'd4:    return pick(scale, 14300, 21400, 10700);
      5'd5:    return pick(scale, 12700, 19000, 9500);
      5'd6:    return pick(scale, 11100, 16700, 8300);
      5'd7:    return pick(scale, 10200, 15200, 7600);
      5'd8:    return pick(scale, 8900, 13300, 6700);
      5'd9:    return pick(scale, 7900, 11900, 6000);
      5'd10:   return pick(scale, 7000, 10500, 5200);
      5'd11:   return pick(scale, 6300, 9500, 4800);
      5'd12:   return pick(scale, 5700, 8600, 4300);
      5'd13:   return pick(scale, 5100, 7600, 3800);
      5'd14:   return pick(scale, 4400, 6700, 3300);
      5'd15:   return pick(scale, 4100, 6200, 3100);
      default: return 18'd0;
    endcase
  endfunction

  function automatic logic [17:0] low_ua(input logic is_sub, input logic [4:0] code);
    if (code <= 5'd4) return 18'd0;
    if (code <= 5'd8 && !is_sub) return 18'd0;
    if (code >= 5'd9 && code <= 5'd12 && is_sub) return 18'd0;
    case (code[1:0])
      2'd1:    return 18'd50;
      2'd2:    return 18'd500;
      2'd3:    return 18'd1000;
      default: return 18'd2000;
    endcase
  endfunction
endpackage
