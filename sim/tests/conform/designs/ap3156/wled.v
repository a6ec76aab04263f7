// A full AP3156 in the ASIC manner: a timescale and `<= #1`, several modules in
// a file, an include folder, a define (WLED_CLK_MHZ), five stages of synchroniser,
// and SDI as a clock, which catches highs that a 20 MHz clock could miss.
// Where the datasheet is silent:
// - power-on and shutdown leave the registers as a soft reset does;
// - 1-3 take no data, 22-32 do, and 34 or more leave an instruction waiting;
// - Low Current mode refuses levels over 5, and is dark at one already stored;
// - the sinks are dark during the soft start, which also follows each fault;
// - the pump steps up after 50 us of dropout on a sink that should be lit, and
//   50 us more in 2X disable that sink, until shutdown or a fault;
// - heat (160 C, until 140 C), a short and UVLO darken the sinks, keep the
//   registers and clear by themselves; OVP only holds the pump.
`timescale 1ns/1ps
`include "wled_defs.vh"

module wled #(
    parameter T_SEP_US = 180,
    parameter T_OFF_US = 120,
    parameter T_SS_US  = 40
) (
    input               clk,
    input               rst_n,
    input               scan_en,
    input               sdi,
    input  signed [8:0] temp,
    input  [5:0]        dropout,
    input  [5:0]        tied_n,
    input  [2:0]        alarm,     // short, over-voltage, under-voltage
    output [107:0]      isink,
    output [35:0]       level,
    output [1:0]        mode,
    output [10:0]       khz,
    output [1:0]        gain,
    output              pumping,
    output              awake,
    output              ready,
    output [5:0]        open_led,
    output [3:0]        fault_n    // heat, short, over-voltage, under-voltage
);
  wire done, off;
  wire [5:0] count, wanted, lit, dropout_s, tied_s;
  wire shorted, ovp, uvlo, hot;

  wled_sync #(15) u_sync (clk, rst_n, {alarm, dropout, ~tied_n},
                          {shorted, ovp, uvlo, dropout_s, tied_s});
  wled_rx #(T_SEP_US, T_OFF_US) u_rx (clk, rst_n, sdi | scan_en, count, done, off, awake);
  wled_regs u_regs (clk, rst_n, count, done, off, level, mode, khz);
  wled_power #(T_SS_US) u_power (clk, rst_n, awake, temp, shorted, uvlo, wanted & ~tied_s,
                                 dropout_s, hot, ready, gain, open_led, lit);

  assign pumping = ready && gain != 2'd0 && !ovp;
  assign fault_n = ~{hot, shorted, ovp, uvlo};

  genvar n;
  generate
    for (n = 0; n < 6; n = n + 1) begin : g_sink
      wire [17:0] ua;
      wled_dac u_dac (mode, level[6*n+:6], ua);
      assign wanted[n] = ua != 18'd0;
      assign isink[18*n+:18] = lit[n] ? ua : 18'd0;
    end
  endgenerate
endmodule

module wled_sync #(parameter W = 1) (input clk, input rst_n, input [W-1:0] d, output [W-1:0] q);
  reg [5*W-1:0] stages;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) stages <= #1 0;
    else stages <= #1 {stages[4*W-1:0], d};
  assign q = stages[4*W+:W];
endmodule

module wled_rx #(parameter SEP_US = 0, parameter OFF_US = 0) (
    input clk, input rst_n, input sdi,
    output reg [5:0] count, output done, output off, output reg awake
);
  // Falling edges are at least 350 ns apart, so one toggling bit carries them across.
  reg toggle = 1'b0;
  always @(negedge sdi or negedge rst_n)
    if (!rst_n) toggle <= #1 1'b0;
    else toggle <= #1 ~toggle;

  wire high, toggled;
  reg high_d, toggled_d;
  reg [15:0] timer;
  wled_sync #(2) u_sync (clk, rst_n, {sdi, toggle}, {high, toggled});

  wire fell = toggled != toggled_d;
  wire moved = fell || high != high_d;
  assign done = !moved && high && timer == `CYCLES(SEP_US) - 4 && count != 6'd0;
  assign off = !moved && !high && timer == `CYCLES(OFF_US) - 4;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) {high_d, toggled_d, timer, count, awake} <= #1 0;
    else begin
      {high_d, toggled_d} <= #1 {high, toggled};
      if (moved) timer <= #1 16'd0;
      else if (timer != 16'hffff) timer <= #1 timer + 16'd1;
      if (done || off) count <= #1 6'd0;
      else if (fell && count != 6'd63) count <= #1 count + 6'd1;
      if (off) awake <= #1 1'b0;
      else if (high || fell) awake <= #1 1'b1;
    end
endmodule

module wled_regs (
    input clk, input rst_n, input [5:0] count, input done, input off,
    output reg [35:0] level, output reg [1:0] mode, output reg [10:0] khz
);
  reg [5:0] op, channels;
  integer n;

  always @*
    case (op)
      6'd10:   channels = 6'h3f;
      6'd11:   channels = 6'h07;
      6'd12:   channels = 6'h38;
      6'd13:   channels = 6'h0f;
      6'd14:   channels = 6'h30;
      6'd15:   channels = 6'h1f;
      6'd16:   channels = 6'h20;
      6'd17:   channels = 6'h10;
      6'd18:   channels = 6'h08;
      6'd19:   channels = 6'h04;
      6'd20:   channels = 6'h02;
      6'd21:   channels = 6'h01;
      default: channels = 6'h00;
    endcase

  always @(posedge clk or negedge rst_n)
    if (!rst_n) {op, level, mode, khz} <= #1 {6'd0, `DEFAULTS};
    else if (off || (done && count == `SOFT_RESET)) {op, level, mode, khz} <= #1 {6'd0, `DEFAULTS};
    else if (done && count <= 6'd32) begin
      op <= #1 op == 6'd0 && count > 6'd3 ? count : 6'd0;
      if (op == `SET_FREQUENCY && count <= 6'd3)
        khz <= #1 count == 6'd1 ? 11'd500 : count == 6'd2 ? 11'd1000 : 11'd2000;
      if (op == `SET_MODE && count <= 6'd3) mode <= #1 count[1:0];
      for (n = 0; n < 6; n = n + 1)
        if (channels[n] && (mode != `MODE_LOW || count <= 6'd5)) level[6*n+:6] <= #1 count;
    end
endmodule

module wled_power #(parameter SS_US = 0) (
    input clk, input rst_n, input awake, input signed [8:0] temp, input shorted, input uvlo,
    input [5:0] wanted, input [5:0] dropout,
    output reg hot, output reg ready, output reg [1:0] gain, output reg [5:0] open_led,
    output [5:0] lit
);
  reg [15:0] timer;
  wire halt = !awake || hot || shorted || uvlo;
  wire [5:0] starved = lit & dropout;
  assign lit = ready ? wanted & ~open_led : 6'd0;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) hot <= #1 1'b0;
    else if (temp >= 9'sd160) hot <= #1 1'b1;
    else if (temp <= 9'sd140) hot <= #1 1'b0;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) {timer, ready, gain, open_led} <= #1 0;
    else if (halt) {timer, ready, gain, open_led} <= #1 0;
    else if (ready && starved == 6'd0) timer <= #1 16'd0;
    else if (timer != (ready ? `CYCLES(50) : `CYCLES(SS_US))) timer <= #1 timer + 16'd1;
    else begin
      timer <= #1 16'd0;
      if (!ready) ready <= #1 1'b1;
      else if (gain != 2'd2) gain <= #1 gain + 2'd1;
      else open_led <= #1 open_led | starved;
    end
endmodule

module wled_dac (input [1:0] mode, input [5:0] level, output reg [17:0] ua);
  wire big = mode == `MODE_25MA;
  always @*
    if (mode == `MODE_LOW)
      case (level)
        6'd1:    ua = 18'd2000;
        6'd2:    ua = 18'd1000;
        6'd3:    ua = 18'd500;
        6'd4:    ua = 18'd50;
        default: ua = 18'd0;
      endcase
    else
      case (level)
        6'd1:    ua = big ? 18'd25000 : 18'd20000;
        6'd2:    ua = big ? 18'd23600 : 18'd18900;
        6'd3:    ua = big ? 18'd22300 : 18'd17800;
        6'd4:    ua = big ? 18'd21000 : 18'd16800;
        6'd5:    ua = big ? 18'd19900 : 18'd15900;
        6'd6:    ua = big ? 18'd18700 : 18'd15000;
        6'd7:    ua = big ? 18'd17700 : 18'd14200;
        6'd8:    ua = big ? 18'd16700 : 18'd13400;
        6'd9:    ua = big ? 18'd15800 : 18'd12600;
        6'd10:   ua = big ? 18'd14900 : 18'd11900;
        6'd11:   ua = big ? 18'd14100 : 18'd11200;
        6'd12:   ua = big ? 18'd13300 : 18'd10600;
        6'd13:   ua = big ? 18'd12500 : 18'd10000;
        6'd14:   ua = big ? 18'd11800 : 18'd9500;
        6'd15:   ua = big ? 18'd11200 : 18'd8900;
        6'd16:   ua = big ? 18'd10500 : 18'd8400;
        6'd17:   ua = big ? 18'd10000 : 18'd8000;
        6'd18:   ua = big ? 18'd9400 : 18'd7500;
        6'd19:   ua = big ? 18'd8900 : 18'd7100;
        6'd20:   ua = big ? 18'd8400 : 18'd6700;
        6'd21:   ua = big ? 18'd7900 : 18'd6300;
        6'd22:   ua = big ? 18'd7500 : 18'd6000;
        6'd23:   ua = big ? 18'd7000 : 18'd5600;
        6'd24:   ua = big ? 18'd6700 : 18'd5300;
        6'd25:   ua = big ? 18'd6300 : 18'd5000;
        6'd26:   ua = big ? 18'd5900 : 18'd4700;
        6'd27:   ua = big ? 18'd5600 : 18'd4500;
        6'd28:   ua = big ? 18'd5300 : 18'd4200;
        6'd29:   ua = big ? 18'd5000 : 18'd4000;
        6'd30:   ua = big ? 18'd4700 : 18'd3800;
        6'd31:   ua = big ? 18'd4400 : 18'd3600;
        default: ua = 18'd0;
      endcase
endmodule
