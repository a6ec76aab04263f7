// AP3156 six-channel charge pump LED driver: the digital side. Diodes datasheet Rev. 1, 2009.
`default_nettype none

module ap3156 #(
    parameter int CLK_HZ      = 48_000_000,
    // Electrical Characteristics: each is at most 256 us, and a legal high or low at most 50 us.
    parameter int T_SEP_US    = 128,
    parameter int T_OFF_US    = 128,
    // Electrical Characteristics: soft-start time.
    parameter int T_SS_US     = 40,
    // Assumed: the datasheet gives no time for a pump step and no thermal limit.
    parameter int T_PUMP_US   = 500,
    parameter int T_TRIP_C    = 150,
    parameter int T_RELEASE_C = 135
) (
    input wire              clk_i,
    input wire              rst_ni,
    input wire signed [8:0] temp_c_i,

    input wire sdi_i,

    input wire [5:0] dropout_i,
    input wire [5:0] unused_i,
    input wire       vout_short_i,
    input wire       uvlo_i,
    input wire       ovp_i,

    output logic [107:0] led_ua_o,
    output logic         shutdown_o,
    output logic [  1:0] pump_mode_o,
    output logic [ 10:0] pump_khz_o,
    // The flying capacitors are being switched.
    output logic         pumping_o,

    // Registers, numbered as in the datasheet. level_o has six bits a channel, CH1 lowest.
    output logic [ 4:0] instruction_o,
    output logic [ 1:0] mode_o,
    output logic [35:0] level_o,

    output logic [5:0] edges_o,
    output logic       ready_o,
    output logic [5:0] disabled_o,
    output logic       thermal_o,
    output logic       short_o,
    output logic       uvlo_o,
    output logic       ovp_o
);

  // Two samples of the shortest legal high, 50 ns.
  led_clock_check #(.CLK_HZ(CLK_HZ), .MIN_HZ(40_000_000)) u_clock_check ();
  led_range_check #("T_SEP_US", T_SEP_US, 0, 256) u_T_SEP_US ();
  led_range_check #("T_OFF_US", T_OFF_US, 0, 256) u_T_OFF_US ();
  // Assumed: a step comes within 1 ms, the soft start that follows the last one included.
  led_range_check #("T_SS_US", T_SS_US, 0, 200) u_T_SS_US ();
  led_range_check #("T_PUMP_US", T_PUMP_US, 0, 790) u_T_PUMP_US ();

  logic awake, latch, off, written, switching, switching_d, switching_q, uvlo, ovp, pumping_d, powered;
  logic [1:0] pump_mode_q;
  logic [5:0] wanted;
  logic [29:0] level;
  logic [107:0] wanted_ua;
  logic [5:0] state_d, state_q;

  led_burst #(
      .CLK_HZ      (CLK_HZ),
      .LATCH_US    (T_SEP_US),
      .OFF_US      (T_OFF_US),
      .LEVEL_MAX_US(50),
      .RISING      (0),
      .WIDTH       (6)
  ) u_burst (
      .clk_i,
      .rst_ni,
      .pin_i  (sdi_i),
      .awake_o(awake),
      .edges_o,
      .latch_o(latch),
      .off_o  (off)
  );

  ap3156_registers u_registers (
      .clk_i,
      .rst_ni,
      .edges_i    (edges_o),
      .latch_i    (latch),
      .off_i      (off),
      .instruction_o,
      .khz_o      (pump_khz_o),
      .mode_o,
      .level_o    (level),
      .written_o  (written),
      .switching_o(switching)
  );

  for (genvar n = 0; n < 6; n++) begin : g_sink
    assign level_o[6*n+:6] = {level[5*n+:5] == '0, level[5*n+:5]};

    ap3156_levels u_levels (
        .mode_i  (mode_o),
        .level_i (level[5*n+:5]),
        .ua_o    (wanted_ua[18*n+:18]),
        .wanted_o(wanted[n])
    );
  end

  led_sync #(.WIDTH(2)) u_sync (.clk_i, .rst_ni, .async_i({uvlo_i, ovp_i}), .sync_o({uvlo, ovp}));

  assign pumping_d = pump_mode_o != '0 && !ovp;
  // Soft-Start: "mode switching" is read as a new current mode, or a step up of the pump.
  assign switching_d = switching || pump_mode_o > pump_mode_q;

  // One register: Icarus pays for each assignment on each edge.
  assign state_d = {uvlo, ovp, pumping_d, pump_mode_o, switching_d};
  assign {uvlo_o, ovp_o, pumping_o, pump_mode_q, switching_q} = state_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= '0;
    else state_q <= state_d;
  end

  assign powered    = awake && !uvlo_o;
  assign shutdown_o = !awake;

  led_power_stage #(
      .CLK_HZ     (CLK_HZ),
      .T_SS_US    (T_SS_US),
      .T_PUMP_US  (T_PUMP_US),
      .T_TRIP_C   (T_TRIP_C),
      .T_RELEASE_C(T_RELEASE_C)
  ) u_power (
      .clk_i,
      .rst_ni,
      .awake_i    (powered),
      .light_i    (powered && !switching_q),
      .wanted_ua_i(wanted_ua),
      .wanted_i   (wanted),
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
