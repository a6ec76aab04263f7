// SM8133B in SystemVerilog: a package, a struct and an enum, three-stage
// synchronisers, a 2 us prescaler and a synchronous active-high reset.
// Choices: the test modes do nothing; RESETB drops the frame under way and
// frees a stopped LDO, as reset mode does. The soft start runs on leaving
// standby (by any bit of 5H) and after overheating; the LDO waits for neither,
// since heat stops only VOUT. An LDO that runs clean for the detection time
// forgets its trips; its 5H bit clears neither the trips nor the wait. The pump
// goes to x1.5 when a lit, used sink drops out, and back only when it stops.
// A grounded sink draws nothing. 6H keeps its spare bit.
`timescale 1ns / 1ps
module charger #(
    parameter int CLK_KHZ    = 2500,
    parameter int T_SS_US    = 1300,
    parameter int T_OC_US    = 200,
    parameter int T_RETRY_US = 1400000,
    parameter int HOT_C      = 180,
    parameter int COOL_C     = 160
) (
    input  logic              clk,
    input  logic              rst,
    input  logic              en_i, sck_i, sda_i, resetb_i,
    input  logic signed [8:0] temp_c_i,
    input  logic [6:0]        dropout_i, unused_i,
    input  logic              ldo_oc_i,
    input  logic              scan_mode,  // factory test: the timers count every clock
    output logic [125:0]      led_ua_o,
    output logic              ldo_on_o, ldo_tripped_o,
    output logic [3:0]        status,     // x1.5, hot, ready, standby
    output logic [1:0]        pump_mode_o,
    output logic [23:0]       reg_file    // 1H highest
);
  import charger_pkg::*;

  localparam int TICK_US = 2;
  localparam int TICK_CLOCKS = CLK_KHZ * TICK_US / 1000;

  logic [7:0] prescale;
  wire tick = prescale == 0 || scan_mode;
  always_ff @(posedge clk)
    if (rst || tick) prescale <= TICK_CLOCKS - 1;
    else prescale <= prescale - 1;

  // Bit 2 of each chain is the synchronised level; bit 3 is its last value.
  logic [3:0] en_q, sck_q;
  logic [2:0] sda_q, resetb_q, oc_q;
  always_ff @(posedge clk)
    if (rst) {en_q, sck_q, sda_q, resetb_q, oc_q} <= '0;
    else begin
      en_q     <= {en_q[2:0], en_i};
      sck_q    <= {sck_q[2:0], sck_i};
      sda_q    <= {sda_q[1:0], sda_i};
      resetb_q <= {resetb_q[1:0], resetb_i};
      oc_q     <= {oc_q[1:0], ldo_oc_i};
    end

  // Serial interface. A marker bit ahead of the data reaches bit 8 with the
  // eighth bit; without the marker no frame is open.
  logic [8:0] shift;
  wire pin_reset = rst || !resetb_q[2];
  wire write = shift[8] && !en_q[2];
  wire [3:0] address = shift[7:4], data = shift[3:0];
  wire clear = pin_reset || (write && (address == 4'h0 || address == 4'hE));

  always_ff @(posedge clk)
    if (pin_reset || !en_q[2]) shift <= 0;
    else if (!en_q[3]) shift <= 1;
    else if (sck_q[3:2] == 2'b01 && shift != 0 && !shift[8]) shift <= {shift[7:0], sda_q[2]};

  regs_t r;
  always_ff @(posedge clk)
    if (clear) r <= '0;
    else if (write)
      case (address)
        4'h1: r.grouping <= data;
        4'h2: r.dim_a <= data;
        4'h3: r.dim_b <= data;
        4'h4: r.dim_flash <= data;
        4'h5: r.on <= data;
        4'h6: r.system <= data;
        default: ;
      endcase

  wire [3:0] on = r.on, half = r.system, grouping = r.grouping;
  wire standby = on == 0;

  logic hot;
  always_ff @(posedge clk)
    if (rst) hot <= 0;
    else if (temp_c_i > HOT_C) hot <= 1;
    else if (temp_c_i < COOL_C) hot <= 0;

  // Soft start and charge pump.
  logic [11:0] ramp;
  logic ready, boost;
  wire [6:0] lit;
  always_ff @(posedge clk)
    if (clear || standby || hot) {ramp, ready, boost} <= '0;
    else if (ready) boost <= boost || (dropout_i & lit) != 0;
    else if (tick) begin
      ramp  <= ramp + 1;
      ready <= ramp == T_SS_US / TICK_US;
    end

  wire [17:0] ua_a = on[3] ? backlight_ua(r.dim_a, half[3]) : 0;
  wire [17:0] ua_b = on[2] ? backlight_ua(r.dim_b, half[2]) : 0;
  wire [17:0] ua_flash = on[1] ? flash_ua(r.dim_flash, half[1]) : 0;
  wire [6:0] in_b = {1'b0, grouping[0], grouping[1], grouping[2], grouping[3], 2'b00};

  for (genvar i = 0; i < 7; i++) begin : sink
    wire [17:0] asked = i == 6 ? ua_flash : in_b[i] ? ua_b : ua_a;
    assign lit[i] = ready && !unused_i[i] && asked != 0;
    assign led_ua_o[18*i+:18] = lit[i] ? asked : 0;
  end

  // LDO. `timer` measures the wait, or how long the comparator has been steady.
  ldo_state_t ldo;
  logic [20:0] timer;
  logic [3:0] trips;
  logic was_over;
  wire over = oc_q[2];
  always_ff @(posedge clk) begin
    was_over <= over;
    if (clear) begin
      ldo   <= LDO_RUN;
      timer <= 0;
      trips <= 0;
    end else
      case (ldo)
        LDO_RUN:
          if (!on[0] || over != was_over) timer <= 0;
          else if (tick) begin
            if (timer < T_OC_US / TICK_US) timer <= timer + 1;
            else if (!over) trips <= 0;
            else begin
              timer <= 0;
              trips <= trips + 1;
              if (trips == 11) ldo <= LDO_DEAD;
              else ldo <= LDO_WAIT;
            end
          end
        LDO_WAIT:
          if (tick) begin
            timer <= timer + 1;
            if (timer == T_RETRY_US / TICK_US - 1) begin
              timer <= 0;
              ldo   <= LDO_RUN;
            end
          end
        default: ldo <= LDO_DEAD;
      endcase
  end

  assign ldo_on_o = on[0] && ldo == LDO_RUN;
  assign ldo_tripped_o = ldo != LDO_RUN;
  assign pump_mode_o = {1'b0, boost};
  assign status = {boost, hot, ready, standby};
  assign reg_file = r;
endmodule
