// The bring-up design on an iCEBreaker.
`default_nettype none

module icebreaker (
    input  wire        clk_12mhz_i,
    input  wire        button_ni,
    input  wire        uart_rx_i,
    output logic       uart_tx_o,
    inout  wire  [3:0] header_io,
    output logic [4:0] lamp_o
);

  logic clk, locked;
  logic [3:0] header, header_enable;
  logic [7:0] lamp;

  // 12 MHz x 54 / 16: the first rate above 40 MHz that this PLL can make.
  SB_PLL40_PAD #(
      .FEEDBACK_PATH("SIMPLE"),
      .DIVR         (4'd0),
      .DIVF         (7'd53),
      .DIVQ         (3'd4),
      .FILTER_RANGE (3'd1)
  ) u_pll (
      .PACKAGEPIN  (clk_12mhz_i),
      .RESETB      (1'b1),
      .BYPASS      (1'b0),
      .PLLOUTGLOBAL(clk),
      .LOCK        (locked)
  );

  led_bringup #(.CLK_HZ(40_500_000)) u_bringup (
      .clk_i          (clk),
      .rst_ni         (locked && button_ni),
      .uart_rx_i,
      .uart_tx_o,
      .header_i       (header_io),
      .header_o       (header),
      .header_enable_o(header_enable),
      .lamp_o         (lamp)
  );

  assign lamp_o = lamp[4:0];

  for (genvar n = 0; n < 4; n++) begin : g_header
    assign header_io[n] = header_enable[n] ? header[n] : 1'bz;
  end

endmodule

`default_nettype wire
