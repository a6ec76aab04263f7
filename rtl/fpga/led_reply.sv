// Sends a reply, all of it as it stood on one clock edge.
`default_nettype none

module led_reply #(
    parameter int BIT_CYCLES = 44
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire                                        valid_i,
    output logic                                       ready_o,
    input  wire  [                                7:0] number_i,
    input  wire  [                                7:0] status_i,
    input  wire  [8*led_bringup_pkg::PayloadBytes-1:0] payload_i,

    output logic tx_o
);

  localparam logic [7:0] Start = 8'h5A;
  localparam int BodyBytes = 3 + led_bringup_pkg::PayloadBytes;

  logic uart_ready, body_sent_q;
  logic [7:0] data;
  logic [5:0] count_q;
  logic [15:0] crc_q;
  logic [8*BodyBytes-1:0] body_q;

  // Taking in the CRC's own high byte moves its low byte up.
  assign data = body_sent_q ? crc_q[15:8] : body_q[7:0];

  led_uart_tx #(.BIT_CYCLES(BIT_CYCLES)) u_uart (
      .clk_i,
      .rst_ni,
      .valid_i(!ready_o),
      .ready_o(uart_ready),
      .data_i (data),
      .tx_o
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) ready_o <= 1'b1;
    else if (ready_o) ready_o <= !valid_i;
    else if (uart_ready) ready_o <= count_q == 6'(BodyBytes + 1);
  end

  always_ff @(posedge clk_i) begin
    if (ready_o) begin
      body_q <= {payload_i, status_i, number_i, Start};
      crc_q <= led_bringup_pkg::CrcStart;
      {count_q, body_sent_q} <= '0;
    end else if (uart_ready) begin
      body_q  <= body_q >> 8;
      crc_q   <= led_bringup_pkg::crc_after(crc_q, data);
      count_q <= count_q + 6'd1;
      if (count_q == 6'(BodyBytes - 1)) body_sent_q <= 1'b1;
    end
  end

endmodule

`default_nettype wire
