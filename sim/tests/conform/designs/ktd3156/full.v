// KTD3156 as several modules in one file, with an include folder and a define
// for the ISET resistor, a five-stage synchroniser, a 1 us prescaler for the
// fault timers and a synchronous active-high reset.
// Choices: MODE is read while shut down. A level must last three clocks. The
// duty is read from one fall to the next, and the sinks are dark until the
// first reading; a high that outlasts T_STEADY_US is 100 %. A direct pulse
// starts at the input's rise. The 22 kHz pulses are spread evenly over the
// sinks that remain. The short timer runs in either kind of dimming, and an
// open string goes at once. Only shutdown and undervoltage clear the faults;
// heat and a shorted VOUT stop the sinks while they last and keep the reading.
`timescale 1ns / 1ps
`include "board.vh"

module wled_filter (
    input      clk, rst, pin,
    output reg level
);
  reg [6:0] q;  // five synchroniser stages, then two more samples
  always @(posedge clk)
    if (rst) begin
      q     <= 0;
      level <= 0;
    end else begin
      q <= {q[5:0], pin};
      if (&q[6:4]) level <= 1;
      else if (~|q[6:4]) level <= 0;
    end
endmodule

module wled_meter #(
    parameter OFF_CLOCKS = 1, STEADY_CLOCKS = 1
) (
    input             clk, rst, level,
    output            rise,
    output reg        awake,
    output reg [16:0] duty,  // 65536 is 100 %
    output reg [17:0] high   // the last high time, in clocks
);
  reg        was;
  reg [17:0] run, low;  // low is 0 until a whole low time has been seen
  reg        fell;
  wire [18:0] period = run + low;
  assign rise = level && !was;

  always @(posedge clk)
    if (rst) {was, run, low, fell, awake, duty, high} <= 0;
    else begin
      was <= level;
      if (level != was) run <= 1;
      else if (~&run) run <= run + 1;

      if (rise) begin
        awake <= 1;
        low   <= fell ? run : 0;
      end else if (was && !level) begin
        fell <= 1;
        high <= run;
        if (low != 0) duty <= {run, 16'd0} / period;
      end else if (level && run >= STEADY_CLOCKS) begin
        duty <= 65536;
        low  <= 0;
      end else if (!level && run >= OFF_CLOCKS) {awake, fell, duty, high} <= 0;
    end
endmodule

module wled_string #(
    parameter T_FAULT_US = 1
) (
    input             clk, clear, us, enabled,
    input             too_high, too_low, ovp,
    input             start,
    input      [10:0] width,
    output            pulse,
    output reg        fault
);
  reg [16:0] over_us;
  always @(posedge clk)
    if (clear) begin
      over_us <= 0;
      fault   <= 0;
    end else begin
      if (!enabled || !too_high) over_us <= 0;
      else if (us) over_us <= over_us + 1;
      if (over_us > T_FAULT_US) fault <= 1;
      if (enabled && too_low && ovp) fault <= 1;
    end

  reg [10:0] left;
  always @(posedge clk)
    if (clear) left <= 0;
    else if (start) left <= width;
    else if (pulse) left <= left - 1;
  assign pulse = left != 0;
endmodule

module wled_top #(
    parameter CLK_MHZ     = 12,
    parameter T_OFF_US    = 18000,
    parameter T_STEADY_US = 10500,
    parameter T_FAULT_US  = 70000,
    parameter F_DIM_HZ    = 22000,
    parameter HOT_C       = 150,
    parameter COOL_C      = 135
) (
    input              clk_i,
    input              srst,
    input              pwm_i,
    input        [3:0] straps,  // bits 1:0 are the mode less 1; bit 2 inverts PWM; bit 3 forces analog
    input signed [8:0] temp_c_i,
    input        [5:0] sink_high_i, sink_low_i, unused_i,
    input              ovp_i, vout_short_i, uvlo_i,
    output     [107:0] led_ua_o,
    output      [17:0] mean_ua_o,
    output       [5:0] enabled_o, fault_o,
    output             analog_o,
    output reg   [1:0] mode_o,
    output             awake,
    output reg         thermal_o, short_o, uvlo_o
);
  localparam FRAME = CLK_MHZ * 1000000 / F_DIM_HZ;

  reg [5:0] too_high, too_low, grounded;
  reg       ovp;
  reg [3:0] prescale;
  wire us = prescale == CLK_MHZ - 1;
  always @(posedge clk_i) begin
    {too_high, too_low, grounded} <= {sink_high_i, sink_low_i, unused_i};
    {ovp, short_o, uvlo_o} <= {ovp_i, vout_short_i, uvlo_i};
    prescale <= srst || us ? 0 : prescale + 1;
    if (srst || !awake) mode_o <= straps[1:0];
    if (srst) thermal_o <= 0;
    else if (temp_c_i >= HOT_C) thermal_o <= 1;
    else if (temp_c_i <= COOL_C) thermal_o <= 0;
  end

  wire        level, rise;
  wire [16:0] duty;
  wire [17:0] high;
  wled_filter filter (.clk(clk_i), .rst(srst), .pin(pwm_i ^ straps[2]), .level(level));
  wled_meter #(
      .OFF_CLOCKS(T_OFF_US * CLK_MHZ), .STEADY_CLOCKS(T_STEADY_US * CLK_MHZ)
  ) meter (
      .clk(clk_i), .rst(srst || uvlo_o), .level(level),
      .rise(rise), .awake(awake), .duty(duty), .high(high)
  );

  wire        direct = mode_o[0];
  wire  [1:0] gain_log2 = mode_o[1] ? 3 : 2;
  wire [19:0] stretched = duty << gain_log2;
  wire [17:0] peak_ua = `FULL_UA >> gain_log2;
  wire [33:0] product = duty * `FULL_UA;
  wire [10:0] width = stretched >= 65536 ? FRAME : (stretched * FRAME + 32768) >> 16;
  wire        running = awake && !thermal_o && !short_o;

  assign mean_ua_o = product[33:16];
  assign analog_o  = stretched >= 65536 || straps[3];
  assign enabled_o = running ? ~grounded & ~fault_o : 0;

  // Direct dimming: each rise starts a pulse of 4 or 8 times the last high time.
  reg [20:0] direct_left;
  always @(posedge clk_i)
    if (srst || !awake) direct_left <= 0;
    else if (rise) direct_left <= high << gain_log2;
    else if (direct_left != 0) direct_left <= direct_left - 1;
  wire direct_pulse = direct_left != 0 && duty != 0;

  // 22 kHz dimming: the frame is shared out again each time that it starts.
  function [2:0] ones(input [5:0] v);
    ones = v[0] + v[1] + v[2] + v[3] + v[4] + v[5];
  endfunction

  reg [10:0] phase;
  wire frame_end = srst || phase == FRAME - 1;
  always @(posedge clk_i) phase <= frame_end ? 0 : phase + 1;

  genvar i;
  generate
    for (i = 0; i < 6; i = i + 1) begin : ch
      reg [10:0] slot;
      always @(posedge clk_i)
        if (srst) slot <= 0;
        else if (frame_end && enabled_o[i])
          slot <= FRAME * ones(enabled_o & ((1 << i) - 1)) / ones(enabled_o);

      wire pulse;
      wled_string #(.T_FAULT_US(T_FAULT_US)) s (
          .clk(clk_i), .clear(srst || !awake), .us(us), .enabled(enabled_o[i]),
          .too_high(too_high[i]), .too_low(too_low[i]), .ovp(ovp),
          .start(phase == slot), .width(width), .pulse(pulse), .fault(fault_o[i])
      );

      wire on = direct ? direct_pulse : pulse;
      assign led_ua_o[18*i+:18] = !enabled_o[i] ? 0 : analog_o ? mean_ua_o : on ? peak_ua : 0;
    end
  endgenerate
endmodule
