// Host controller for a chain of STP16CPC26s, dimmed through OE. ST datasheet, revision 2.
`default_nettype none

module stp16cpc26_host #(
    parameter int CLK_HZ  = 48_000_000,
    parameter int CHAIN   = 1,
    // Rounded down to two levels of whole cycles.
    parameter int SCLK_HZ = 20_000_000,
    // Rounded up to 255 steps of whole cycles, but a step is never shorter than OE allows.
    parameter int DIM_HZ  = 20_000
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire                 cmd_valid_i,
    output logic                cmd_ready_o,
    // 1 = sinking. Bit 0 is OUT0 of the chip nearest the host.
    input  wire  [16*CHAIN-1:0] cmd_data_i,
    // The 255ths of the time for which OE is low.
    input  wire  [         7:0] cmd_duty_i,

    output logic sclk_o,
    output logic sdi_o,
    output logic le_o,
    output logic oe_no
);

  // Table 6: a CLK or LE pulse lasts at least 20 ns, and an OE pulse 150 ns. Bits must fit an int.
  led_host_check #(
      .LEGAL(CLK_HZ > 0 && SCLK_HZ > 0 && SCLK_HZ <= 25_000_000 && DIM_HZ > 0
             && CHAIN > 0 && CHAIN < 2 ** 27)
  ) u_check ();

  localparam int Bits = 16 * CHAIN;
  localparam int LevelCycles = SCLK_HZ > 0 ? (CLK_HZ - 1) / (2 * SCLK_HZ) + 1 : 1;
  localparam int AskedCycles = DIM_HZ > 0 ? CLK_HZ / 255 / DIM_HZ : 0;
  localparam int PulseCycles = led_host_pkg::cycles_beyond_ns(150, CLK_HZ);
  localparam int Width = $clog2(Bits);

  logic dimmer, dimmer_q, sending_q, shifted_q, offered_q, showing_q, level_over, wrap;
  logic [Bits-1:0] data_q;
  logic [Width-1:0] left_q;
  logic [7:0] asked_q, duty_q;

  led_timeout #(.CYCLES(LevelCycles), .REPEAT(1)) u_level (
      .clk_i,
      .rst_ni,
      .run_i (sending_q),
      .fire_o(level_over)
  );

  led_pwm #(.STEP_CYCLES(AskedCycles > PulseCycles ? AskedCycles : PulseCycles), .ON(1'b0)) u_dim (
      .clk_i,
      .rst_ni,
      .duty_i(duty_q),
      .wrap_o(wrap),
      .pin_o (oe_no)
  );

  assign sdi_o  = data_q[Bits-1];
  // No word may show at more than its own duty. So a lower duty goes ahead of the frame, and any
  // other follows it.
  assign dimmer = cmd_duty_i < duty_q;

  // The chips have no reset and may hold anything, so OE stays high until a whole frame is latched.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {cmd_ready_o, dimmer_q, sending_q, shifted_q, offered_q, showing_q, sclk_o, le_o} <= '0;
      {data_q, left_q, asked_q, duty_q} <= '0;
    end else if (cmd_ready_o) begin
      left_q   <= Width'(Bits - 1);
      asked_q  <= cmd_duty_i;
      dimmer_q <= dimmer;
      if (cmd_valid_i) {cmd_ready_o, sending_q, data_q} <= {1'b0, !dimmer, cmd_data_i};
    end else if (sending_q) begin
      if (level_over && sclk_o) begin
        sclk_o    <= 1'b0;
        data_q    <= data_q << 1;
        left_q    <= left_q - 1'b1;
        shifted_q <= left_q == '0;
      end else if (level_over && le_o) begin
        {sending_q, shifted_q, le_o} <= '0;
        cmd_ready_o <= dimmer_q;
      end else if (level_over) begin
        {sclk_o, le_o} <= {!shifted_q, shifted_q};
      end
    end else begin
      // The duty is offered until a period ends, and OE follows a cycle after that.
      duty_q    <= asked_q;
      offered_q <= !showing_q;
      showing_q <= offered_q && wrap;
      if (showing_q) {cmd_ready_o, sending_q} <= {!dimmer_q, dimmer_q};
    end
  end

endmodule

`default_nettype wire
