// STH4156 six-channel charge pump LED driver: the digital side. SiTech datasheet, undated.
`default_nettype none

module sth4156 #(
    parameter int CLK_HZ      = 48_000_000,
    // Electrical Characteristics: each is at most 500 us, and a legal high or low at most 75 us.
    parameter int T_LAT_US    = 250,
    parameter int T_OFF_US    = 250,
    // Electrical Characteristics: soft-start time.
    parameter int T_SS_US     = 100,
    // Assumed: the datasheet gives no time for a pump step and no thermal limit.
    parameter int T_PUMP_US   = 500,
    parameter int T_TRIP_C    = 150,
    parameter int T_RELEASE_C = 135
) (
    input wire              clk_i,
    input wire              rst_ni,
    input wire signed [8:0] temp_c_i,

    input wire en_set_i,

    input wire [5:0] dropout_i,
    input wire [5:0] unused_i,
    input wire       vout_short_i,

    output logic [107:0] led_ua_o,
    output logic         shutdown_o,
    output logic [  1:0] pump_mode_o,

    // Registers, numbered from 1 as in the datasheet.
    output logic [2:0] address_o,
    output logic [4:0] main_code_o,
    output logic [4:0] sub_code_o,
    output logic [2:0] scale_o,
    output logic [4:0] low_code_o,

    output logic [4:0] edges_o,
    output logic       ready_o,
    output logic [5:0] disabled_o,
    output logic       thermal_o,
    output logic       short_o
);

  // AS2Cwire Addressing.
  localparam logic [2:0] AddressAll = 3'd1;
  localparam logic [2:0] AddressMain = 3'd2;
  localparam logic [2:0] AddressSub = 3'd3;
  localparam logic [2:0] AddressMaxCurrent = 3'd4;
  localparam logic [2:0] AddressLowCurrent = 3'd5;

  // Two samples of the shortest legal high, 50 ns.
  led_clock_check #(.CLK_HZ(CLK_HZ), .MIN_HZ(40_000_000)) u_clock_check ();
  led_range_check #("T_LAT_US", T_LAT_US, 0, 500) u_T_LAT_US ();
  led_range_check #("T_OFF_US", T_OFF_US, 0, 500) u_T_OFF_US ();
  led_range_check #("T_SS_US", T_SS_US, 0, 1000) u_T_SS_US ();
  // Assumed: a step comes within 1 ms.
  led_range_check #("T_PUMP_US", T_PUMP_US, 0, 990) u_T_PUMP_US ();

  logic awake, latch, off, moves, is_address, is_data, written, main_wanted, sub_wanted;
  logic [3:0] data, main_q, sub_q, low_q;
  logic [1:0] scale_q;
  logic [17:0] main_ua, sub_ua;

  led_burst #(
      .CLK_HZ      (CLK_HZ),
      .LATCH_US    (T_LAT_US),
      .OFF_US      (T_OFF_US),
      .LEVEL_MAX_US(75),
      .RISING      (1),
      .WIDTH       (5)
  ) u_burst (
      .clk_i,
      .rst_ni,
      .pin_i  (en_set_i),
      .awake_o(awake),
      .edges_o,
      .latch_o(latch),
      .off_o  (off)
  );

  // A latched burst has at least the edge that began its last high.
  assign is_address = edges_o >= 5'd17 && edges_o <= 5'd21;
  assign is_data = edges_o <= (address_o == AddressMaxCurrent ? 5'd4 : 5'd16);
  assign written = latch && is_data;
  // The registers are four bits wide, so they hold data 1 to 16 as 0 to 15.
  assign data = edges_o[3:0] - 4'd1;
  assign moves = latch || off;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      address_o <= AddressAll;
      {main_q, sub_q, scale_q, low_q} <= '0;
    end else if (moves) begin
      if (off) begin
        address_o <= AddressAll;
        {main_q, sub_q, scale_q, low_q} <= '0;
      end else if (is_address) begin
        address_o <= edges_o[2:0];
      end else if (is_data) begin
        if (address_o == AddressAll || address_o == AddressMain) main_q <= data;
        if (address_o == AddressAll || address_o == AddressSub) sub_q <= data;
        if (address_o == AddressMaxCurrent) scale_q <= data[1:0];
        if (address_o == AddressLowCurrent) low_q <= data;
      end
    end
  end

  assign shutdown_o  = !awake;
  assign main_code_o = {1'b0, main_q} + 5'd1;
  assign sub_code_o  = {1'b0, sub_q} + 5'd1;
  assign scale_o     = {1'b0, scale_q} + 3'd1;
  assign low_code_o  = {1'b0, low_q} + 5'd1;

  sth4156_levels #(.MAIN(1)) u_main (
      .scale_i (scale_q),
      .row_i   (main_q),
      .low_i   (low_q),
      .ua_o    (main_ua),
      .wanted_o(main_wanted)
  );

  sth4156_levels #(.MAIN(0)) u_sub (
      .scale_i (scale_q),
      .row_i   (sub_q),
      .low_i   (low_q),
      .ua_o    (sub_ua),
      .wanted_o(sub_wanted)
  );

  led_power_stage #(
      .CLK_HZ       (CLK_HZ),
      .T_SS_US      (T_SS_US),
      .T_PUMP_US    (T_PUMP_US),
      .T_TRIP_C     (T_TRIP_C),
      .T_RELEASE_C  (T_RELEASE_C),
      // Disabled Current Sinks: "the part will be forced to operate in 2X".
      .OPEN_HOLDS_2X(1)
  ) u_power (
      .clk_i,
      .rst_ni,
      .awake_i    (awake),
      .light_i    (awake),
      .wanted_ua_i({{2{sub_ua}}, {4{main_ua}}}),
      .wanted_i   ({{2{sub_wanted}}, {4{main_wanted}}}),
      .written_i  (written),
      .temp_c_i,
      .dropout_i,
      .unused_i,
      .vout_short_i,
      .led_ua_o,
      .pump_mode_o,
      .ready_o,
      .disabled_o,
      .thermal_o,
      .short_o
  );

endmodule

`default_nettype wire
