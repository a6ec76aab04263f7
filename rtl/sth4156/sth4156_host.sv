// Host controller for the STH4156's AS2Cwire interface. SiTech datasheet, undated.
`default_nettype none

module sth4156_host #(
    parameter int CLK_HZ = 48_000_000
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire        cmd_valid_i,
    output logic       cmd_ready_o,
    // 1: shut down, whatever the other fields hold.
    input  wire        cmd_off_i,
    // Numbered from 1, as in the datasheet.
    input  wire  [2:0] cmd_address_i,
    input  wire  [4:0] cmd_data_i,

    output logic en_set_o
);

  // AS2Cwire Addressing. Bit n is set if n is defined: a look-up is faster than a comparator.
  localparam logic [7:0] Addresses = 8'h1f << 1;
  localparam logic [31:0] Levels = 32'hffff << 1;
  localparam logic [31:0] Scales = 32'hf << 1;

  // After an undefined address, the data would go to the previous one.
  logic defined;
  assign defined = Addresses[cmd_address_i]
      && (cmd_address_i == 3'd4 ? Scales[cmd_data_i] : Levels[cmd_data_i]);

  // AS2Cwire Serial Interface: the chip wakes at 20 mA, and at address 1. Leaving that address out
  // ends the flash one T_LAT sooner.
  logic addressed;
  assign addressed = !en_set_o && cmd_address_i == 3'd1;

  // Electrical Characteristics: a level lasts at most 75 us, T_LAT and T_OFF at most 500 us.
  led_pulse_host #(
      .CLK_HZ      (CLK_HZ),
      .LEVEL_MAX_US(75),
      .SETTLE_US   (500),
      .WAKE_FIRST  (0),
      .WIDTH       (5)
  ) u_sender (
      .clk_i,
      .rst_ni,
      .cmd_valid_i (cmd_valid_i && (cmd_off_i || defined)),
      .cmd_ready_o,
      .cmd_off_i,
      .cmd_first_i (addressed ? cmd_data_i : {2'b10, cmd_address_i}),
      .cmd_second_i(addressed ? 5'd0 : cmd_data_i),
      .pin_o       (en_set_o)
  );

endmodule

`default_nettype wire
