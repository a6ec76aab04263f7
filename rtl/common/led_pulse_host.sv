// One-wire pulse-count sender: one or two bursts, each followed by a pause, or a shutdown.
`default_nettype none

module led_pulse_host #(
    parameter int CLK_HZ       = 48_000_000,
    // The longest legal high or low inside a burst.
    parameter int LEVEL_MAX_US = 75,
    // By this time every part has acted on a long high, or on a long low.
    parameter int SETTLE_US    = 500,
    // 1: the edge that wakes the chip is not counted, so it goes ahead with a pause of its own.
    parameter int WAKE_FIRST   = 0,
    parameter int WIDTH        = 5
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire              cmd_valid_i,
    output logic             cmd_ready_o,
    input  wire              cmd_off_i,
    // Pulses in each burst. A second of 0 is left out.
    input  wire  [WIDTH-1:0] cmd_first_i,
    input  wire  [WIDTH-1:0] cmd_second_i,

    output logic pin_o
);

  // Both chips take a low of 0.3 us; the rest is room for a slow wire.
  localparam int LevelCycles = led_pkg::cycles_covering_ns(1000, CLK_HZ);
  localparam int PauseCycles = led_host_pkg::cycles_beyond_ns(1000 * SETTLE_US, CLK_HZ);

  // The pause must fit an int, in nanoseconds and in cycles.
  localparam bit PauseFits = SETTLE_US > 0 && SETTLE_US <= 2_147_483
      && 64'(SETTLE_US) * 64'(CLK_HZ) * 64'd11 <= 64'h7fff_ffff * 64'd10_000_000;

  // A level cannot be shorter than one cycle.
  led_host_check #(
      .LEGAL(64'(CLK_HZ) * 64'(LEVEL_MAX_US) >= 1_100_000 && CLK_HZ > 0 && PauseFits)
  ) u_check ();

  logic bursting_q, pausing_q, level_over, pause_over;
  logic [WIDTH-1:0] left_q, second_q;

  led_timeout #(.CYCLES(LevelCycles), .REPEAT(1)) u_level (
      .clk_i,
      .rst_ni,
      .run_i (bursting_q),
      .fire_o(level_over)
  );

  led_timeout #(.CYCLES(PauseCycles), .REPEAT(1)) u_pause (
      .clk_i,
      .rst_ni,
      .run_i (pausing_q),
      .fire_o(pause_over)
  );

  // Reset is a shutdown. A high would latch whatever part of a burst the chip has counted.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {cmd_ready_o, bursting_q, pausing_q} <= 3'b001;
      {pin_o, left_q, second_q} <= '0;
    end else if (cmd_ready_o) begin
      left_q   <= cmd_off_i ? '0 : cmd_first_i;
      second_q <= cmd_second_i;
      if (cmd_valid_i) begin
        cmd_ready_o <= 1'b0;
        if (cmd_off_i || (WAKE_FIRST != 0 && !pin_o)) {pausing_q, pin_o} <= {1'b1, !cmd_off_i};
        else {bursting_q, pin_o} <= 2'b10;
      end
    end else if (level_over) begin
      if (!pin_o) begin
        pin_o  <= 1'b1;
        left_q <= left_q - 1'b1;
      end else if (left_q != '0) begin
        pin_o <= 1'b0;
      end else begin
        {bursting_q, pausing_q} <= 2'b01;
        {left_q, second_q} <= {second_q, WIDTH'(0)};
      end
    end else if (pause_over) begin
      pausing_q <= 1'b0;
      if (left_q != '0) {bursting_q, pin_o} <= 2'b10;
      else cmd_ready_o <= 1'b1;
    end
  end

endmodule

`default_nettype wire
