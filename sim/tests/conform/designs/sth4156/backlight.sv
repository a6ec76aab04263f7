// A full STH4156 in SystemVerilog: a package and enums, 50 MHz, three stages of
// synchroniser, a free-running 1 us prescaler, and 4 us of output pipeline.
// Where the datasheet is silent:
// - the sinks are dark during the soft start, which also follows each fault;
// - bursts over 21 edges are ignored, and Max Current data counts modulo 4;
// - the pump steps up after 30 us of dropout on a sink that should be lit, and
//   30 us more in 2X disable that sink; each data write starts again from 1X;
// - heat (over 150 C, until 135 C) and a short darken the sinks, keep the
//   registers and clear by themselves.
module backlight
  import backlight_pkg::*;
#(
    parameter int T_LAT_US = 350,  // the prescaler takes up to 1 us off each of these
    parameter int T_OFF_US = 150,
    parameter int T_SS_US  = 100
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic              en_set_i,
    input  logic signed [8:0] temp_c_i,
    input  logic [5:0]        dropout_i,
    input  logic [5:0]        unused_i,
    input  logic              vout_short_i,
    output logic [107:0]      led_ua_o,
    output logic              shutdown_o,
    output logic              ready_o,
    output logic [1:0]        pump_mode_o,
    output logic [2:0]        address_o,
    output logic [4:0]        main_code_o,
    output logic [4:0]        sub_code_o,
    output logic [4:0]        low_code_o,
    output logic [2:0]        scale_o,
    output logic [5:0]        disabled_o,
    output logic              thermal_o,
    output logic              short_o
);
  localparam int DWELL_US = 30;

  logic [5:0] prescaler;
  wire tick = prescaler == 6'd49;
  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) prescaler <= '0;
    else prescaler <= tick ? 6'd0 : prescaler + 6'd1;

  // The serial interface.
  logic [3:0] pin;
  logic [9:0] quiet_us;
  logic [4:0] edges, main_code, sub_code, low_code;
  logic [2:0] address, scale;
  logic enabled;
  wire moved = pin[2] != pin[3];
  wire latch = tick && !moved && pin[3] && quiet_us == T_LAT_US - 1;
  wire off = tick && !moved && !pin[3] && quiet_us == T_OFF_US - 1;
  wire write = latch && edges >= 5'd1 && edges <= 5'd16;

  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) begin
      {pin, quiet_us, edges, enabled} <= '0;
      {main_code, sub_code, low_code} <= {3{5'd1}};
      {address, scale} <= {2{3'd1}};
    end else begin
      pin <= {pin[2:0], en_set_i};
      if (moved) quiet_us <= '0;
      else if (tick && quiet_us != 10'h3ff) quiet_us <= quiet_us + 10'd1;

      if (moved && pin[2]) begin
        enabled <= 1'b1;
        if (edges != 5'd31) edges <= edges + 5'd1;
      end
      if (latch) edges <= '0;
      if (latch && edges >= 5'd17 && edges <= 5'd21) address <= edges[2:0];
      if (write)
        case (address)
          3'd1: {main_code, sub_code} <= {edges, edges};
          3'd2: main_code <= edges;
          3'd3: sub_code <= edges;
          3'd4: scale <= edges[1:0] == 2'd0 ? 3'd4 : {1'b0, edges[1:0]};
          3'd5: low_code <= edges;
        endcase
      if (off) begin
        enabled <= 1'b0;
        edges <= '0;
        address <= 3'd1;
        main_code <= 5'd1;
        sub_code <= 5'd1;
        scale <= 3'd1;
        low_code <= 5'd1;
      end
    end

  wire [17:0] main_ua = scale == 3'd4 ? low_ua(1'b0, low_code) : level_ua(scale, main_code);
  wire [17:0] sub_ua = scale == 3'd4 ? low_ua(1'b1, low_code) : level_ua(scale, sub_code);

  // The power stage, which moves once a microsecond.
  state_e state;
  pump_e pump;
  logic hot, shorted, retry;
  logic [5:0] dropout, unused, open_led;
  logic [7:0] wait_us;
  wire [5:0] wanted = {{2{sub_ua != 0}}, {4{main_ua != 0}}};
  wire [5:0] lit = state == RUNNING && enabled ? wanted & ~unused & ~open_led : 6'd0;
  wire [5:0] starved = dropout & lit;

  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) begin
      state <= ASLEEP;
      pump <= PUMP_1X;
      {hot, shorted, retry, dropout, unused, open_led, wait_us} <= '0;
    end else if (tick) begin
      retry <= write;
      {dropout, unused, shorted} <= {dropout_i, unused_i, vout_short_i};
      if (temp_c_i > 9'sd150) hot <= 1'b1;
      else if (temp_c_i <= 9'sd135) hot <= 1'b0;

      wait_us <= '0;
      if (state != RUNNING || retry) begin
        pump <= PUMP_1X;
        open_led <= '0;
      end
      if (!enabled) state <= ASLEEP;
      else if (hot || shorted) state <= HALTED;
      else
        case (state)
          ASLEEP, HALTED: state <= STARTING;
          STARTING:
            if (wait_us == T_SS_US - 1) state <= RUNNING;
            else wait_us <= wait_us + 8'd1;
          RUNNING:
            if (starved != 0 && !retry) begin
              if (wait_us != DWELL_US - 1) wait_us <= wait_us + 8'd1;
              else if (pump == PUMP_1X) pump <= PUMP_1X5;
              else if (pump == PUMP_1X5) pump <= PUMP_2X;
              else open_led <= open_led | starved;
            end
        endcase
    end

  // Every output goes through the same four stages.
  wire [107:0] led_ua;
  for (genvar n = 0; n < 6; n++) begin : g_sink
    assign led_ua[18*n+:18] = !lit[n] ? 18'd0 : n < 4 ? main_ua : sub_ua;
  end

  localparam int W = 141;
  localparam logic [W-1:0] AT_RESET = {108'd0, 4'b1000, 3'd1, {3{5'd1}}, 3'd1, 8'd0};
  wire [1:0] pump_bits = pump;
  wire [W-1:0] now = {led_ua, state == ASLEEP, state == RUNNING, pump_bits, address, main_code,
                      sub_code, low_code, scale, open_led, hot && enabled, shorted && enabled};
  logic [4*W-1:0] pipe;
  always_ff @(posedge clk_i or negedge rst_ni)
    if (!rst_ni) pipe <= {4{AT_RESET}};
    else if (tick) pipe <= {pipe[3*W-1:0], now};

  assign {led_ua_o, shutdown_o, ready_o, pump_mode_o, address_o, main_code_o, sub_code_o,
          low_code_o, scale_o, disabled_o, thermal_o, short_o} = pipe[3*W+:W];
endmodule
