// Receives the PC's requests. One that is corrupt or cut short is dropped without a word.
`default_nettype none

module led_request #(
    parameter int CLK_HZ          = 20_250_000,
    parameter int HALF_BIT_CYCLES = 22
) (
    input wire clk_i,
    input wire rst_ni,
    input wire rx_i,

    // For one cycle. The fields then hold until the next request's second byte.
    output logic                                        valid_o,
    output logic [                                 7:0] number_o,
    output logic [                                 7:0] operation_o,
    output logic [8*led_bringup_pkg::ArgumentBytes-1:0] argument_o
);

  localparam logic [7:0] Start = 8'hA5;
  localparam int FieldBytes = 2 + led_bringup_pkg::ArgumentBytes;
  localparam int FrameBytes = 1 + FieldBytes + 2;
  // Far longer than a gap within one USB packet, and far shorter than the PC waits to retry.
  localparam int SilenceUs = 5000;

  logic received, silent, whole;
  logic [7:0] data;
  logic [3:0] count_q;
  logic [15:0] crc_q;
  logic [8*FieldBytes-1:0] fields_q;

  led_uart_rx #(.HALF_BIT_CYCLES(HALF_BIT_CYCLES)) u_uart (
      .clk_i,
      .rst_ni,
      .rx_i,
      .valid_o(received),
      .data_o (data)
  );

  led_timeout #(.CYCLES(led_pkg::cycles(SilenceUs, CLK_HZ))) u_silence (
      .clk_i,
      .rst_ni,
      .run_i (!received),
      .fire_o(silent)
  );

  assign whole = count_q == 4'(FrameBytes);
  assign {argument_o, operation_o, number_o} = fields_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {valid_o, count_q, fields_q} <= '0;
      crc_q <= led_bringup_pkg::CrcStart;
    end else begin
      valid_o <= whole && crc_q == '0;
      if (whole || silent) begin
        count_q <= '0;
        crc_q   <= led_bringup_pkg::CrcStart;
      end else if (received && (count_q != '0 || data == Start)) begin
        count_q <= count_q + 4'd1;
        crc_q   <= led_bringup_pkg::crc_after(crc_q, data);
        if (count_q <= 4'(FieldBytes)) fields_q <= {data, fields_q[8*FieldBytes-1:8]};
      end
    end
  end

endmodule

`default_nettype wire
