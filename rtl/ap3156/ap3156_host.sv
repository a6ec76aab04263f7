// Host controller for the AP3156's Serial Digital Interface. Diodes datasheet, revision 1.
`default_nettype none

module ap3156_host #(
    parameter int CLK_HZ = 48_000_000
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire        cmd_valid_i,
    output logic       cmd_ready_o,
    // 1: shut down, whatever the other fields hold.
    input  wire        cmd_off_i,
    // The first and second sequences of the Instruction & Data Table.
    input  wire  [5:0] cmd_instruction_i,
    input  wire  [5:0] cmd_data_i,

    output logic sdi_o
);

  // Bit n is set for a first sequence of n: frequency and mode; levels; soft reset and null.
  localparam logic [63:0] TakesChoice = 64'h3 << 8;
  localparam logic [63:0] TakesLevel = 64'hfff << 10;
  localparam logic [63:0] StandsAlone = 64'h3 << 33;
  // The same for second sequences. A look-up is faster than a comparator.
  localparam logic [63:0] Choices = 64'h7 << 1;
  localparam logic [63:0] Levels = 64'hffff_ffff << 1;

  logic defined;
  assign defined = StandsAlone[cmd_instruction_i]
      || (TakesChoice[cmd_instruction_i] && Choices[cmd_data_i])
      || (TakesLevel[cmd_instruction_i] && Levels[cmd_data_i]);

  // Electrical Characteristics: a level lasts at most 50 us, T_SEP and T_OFF at most 256 us.
  // A change of mode then takes a soft start of 40 us.
  led_pulse_host #(
      .CLK_HZ      (CLK_HZ),
      .LEVEL_MAX_US(50),
      .SETTLE_US   (256 + 40),
      .WAKE_FIRST  (1),
      .WIDTH       (6)
  ) u_sender (
      .clk_i,
      .rst_ni,
      .cmd_valid_i (cmd_valid_i && (cmd_off_i || defined)),
      .cmd_ready_o,
      .cmd_off_i,
      .cmd_first_i (cmd_instruction_i),
      .cmd_second_i(cmd_instruction_i[5] ? 6'd0 : cmd_data_i),
      .pin_o       (sdi_o)
  );

endmodule

`default_nettype wire
