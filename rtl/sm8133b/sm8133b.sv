// SM8133B backlight and flash LED driver with an LDO: the digital side. NPC NC0503AE, 2005.06.
`default_nettype none

module sm8133b #(
    parameter int CLK_HZ       = 48_000_000,
    // DC Characteristics: soft start takes 1.3 ms typically, and 3 ms at most.
    parameter int T_SS_US      = 1300,
    // LDO: an overcurrent this long stops the output, which restarts after this delay.
    parameter int LDO_OC_US    = 200,
    parameter int LDO_RETRY_US = 1_400_000,
    // Thermal Shutdown Circuit.
    parameter int T_TRIP_C     = 180,
    parameter int T_RELEASE_C  = 160,
    // Assumed: the datasheet gives no time for a pump step.
    parameter int T_PUMP_US    = 500
) (
    input wire              clk_i,
    input wire              rst_ni,
    input wire signed [8:0] temp_c_i,

    input wire en_i,
    input wire sck_i,
    input wire sda_i,
    input wire resetb_i,

    input wire [6:0] dropout_i,
    input wire [6:0] unused_i,
    input wire       ldo_oc_i,

    output logic [125:0] led_ua_o,
    output logic         ldo_on_o,
    output logic         standby_o,
    output logic [  1:0] pump_mode_o,

    // Registers 1H to 6H, with D1 in bit 3.
    output logic [3:0] grouping_o,
    output logic [3:0] a_dimming_o,
    output logic [3:0] b_dimming_o,
    output logic [3:0] din7_dimming_o,
    output logic [3:0] led_on_o,
    output logic [3:0] system_o,

    output logic [3:0] bits_o,
    output logic [7:0] frame_o,
    output logic       ready_o,
    output logic       thermal_o,
    output logic       ldo_tripped_o,
    output logic [3:0] ldo_strikes_o
);

  // Mode selection.
  localparam logic [3:0] ModeReset = 4'h0;
  localparam logic [3:0] ModeGrouping = 4'h1;
  localparam logic [3:0] ModeADimming = 4'h2;
  localparam logic [3:0] ModeBDimming = 4'h3;
  localparam logic [3:0] ModeDin7Dimming = 4'h4;
  localparam logic [3:0] ModeLedOn = 4'h5;
  localparam logic [3:0] ModeSystem = 4'h6;
  localparam logic [3:0] ModeResetE = 4'hE;

  // 5 s, or as long as an int can count: 5 s is 2^31 cycles at 429 MHz.
  localparam int LongestRetryUs =
      CLK_HZ <= 429_496_729 ? 5_000_000 : 32'(64'h7fff_ffff * 64'd1_000_000 / 64'(CLK_HZ));

  // Two samples of the shortest SCK level, 800 ns; the first falls within SDA's 600 ns hold.
  led_clock_check #(.CLK_HZ(CLK_HZ), .MIN_HZ(3_000_000)) u_clock_check ();
  led_range_check #("T_SS_US", T_SS_US, 0, 3000) u_T_SS_US ();
  led_range_check #("LDO_OC_US", LDO_OC_US, 0, 10_000) u_LDO_OC_US ();
  led_range_check #("LDO_RETRY_US", LDO_RETRY_US, 0, LongestRetryUs) u_LDO_RETRY_US ();
  // Assumed: a step comes within 1 ms.
  led_range_check #("T_PUMP_US", T_PUMP_US, 0, 990) u_T_PUMP_US ();

  logic resetb, done, clear, no_led_switched, written, moves;
  logic [3:0] mode, data, led_on_d;

  sm8133b_serial u_serial (
      .clk_i,
      .rst_ni,
      .en_i,
      .sck_i,
      .sda_i,
      .resetb_i,
      .resetb_o(resetb),
      .bits_o,
      .frame_o,
      .done_o  (done)
  );

  assign {mode, data} = frame_o;
  assign clear = !resetb || (done && (mode == ModeReset || mode == ModeResetE));
  // A frame that switches only the LDO writes no LED current, so the pump keeps its mode.
  assign no_led_switched = mode == ModeLedOn && data[3:1] == led_on_o[3:1];
  assign written = done && mode >= ModeGrouping && mode <= ModeSystem && !no_led_switched;
  assign led_on_d = clear ? '0 : done && mode == ModeLedOn ? data : led_on_o;
  assign moves = clear || done;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {led_on_o, standby_o} <= {4'h0, 1'b1};
      {grouping_o, a_dimming_o, b_dimming_o, din7_dimming_o, system_o} <= '0;
    end else if (moves) begin
      // standby_o has a flip-flop of its own: decoded from led_on_o, it would glitch from 58H to 54H.
      {led_on_o, standby_o} <= {led_on_d, led_on_d == '0};
      if (clear) begin
        {grouping_o, a_dimming_o, b_dimming_o, din7_dimming_o, system_o} <= '0;
      end else begin
        if (mode == ModeGrouping) grouping_o <= data;
        if (mode == ModeADimming) a_dimming_o <= data;
        if (mode == ModeBDimming) b_dimming_o <= data;
        if (mode == ModeDin7Dimming) din7_dimming_o <= data;
        if (mode == ModeSystem) system_o <= data;
      end
    end
  end

  led_thermal #(.TRIP_C(T_TRIP_C), .RELEASE_C(T_RELEASE_C)) u_thermal (
      .clk_i,
      .rst_ni,
      .temp_c_i,
      .hot_o(thermal_o)
  );

  sm8133b_sinks #(
      .SOFT_START_CYCLES(led_pkg::cycles(T_SS_US, CLK_HZ)),
      .PUMP_CYCLES      (led_pkg::cycles(T_PUMP_US, CLK_HZ))
  ) u_sinks (
      .clk_i,
      .rst_ni,
      .grouping_i(grouping_o),
      .dimming_i ({a_dimming_o, b_dimming_o, din7_dimming_o}),
      .halved_i  (system_o[3:1]),
      .on_i      (thermal_o ? 3'b000 : led_on_o[3:1]),
      .written_i (written),
      .dropout_i,
      .unused_i,
      .led_ua_o,
      .pump_mode_o,
      .ready_o
  );

  sm8133b_ldo #(
      .DETECT_CYCLES(led_pkg::cycles(LDO_OC_US, CLK_HZ)),
      .RETRY_CYCLES (led_pkg::cycles(LDO_RETRY_US, CLK_HZ))
  ) u_ldo (
      .clk_i,
      .rst_ni,
      .enable_i     (led_on_d[0] && !thermal_o),
      .clear_i      (clear),
      .overcurrent_i(ldo_oc_i),
      .on_o         (ldo_on_o),
      .tripped_o    (ldo_tripped_o),
      .strikes_o    (ldo_strikes_o)
  );

endmodule

`default_nettype wire
