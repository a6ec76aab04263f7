// UART transmitter, 8N1.
`default_nettype none

module led_uart_tx #(
    parameter int BIT_CYCLES = 44
) (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        valid_i,
    output logic       ready_o,
    input  wire  [7:0] data_i,
    output logic       tx_o
);

  logic tick;
  // The bits still to send. The stop bit, on top, marks where they end.
  logic [8:0] left_q;

  led_timeout #(.CYCLES(BIT_CYCLES), .REPEAT(1)) u_tick (
      .clk_i,
      .rst_ni,
      .run_i (!ready_o),
      .fire_o(tick)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {ready_o, left_q, tx_o} <= {1'b1, 9'd0, 1'b1};
    else if (ready_o && valid_i) {ready_o, left_q, tx_o} <= {2'b01, data_i, 1'b0};
    else if (tick && left_q == '0) ready_o <= 1'b1;
    else if (tick) {left_q, tx_o} <= {1'b0, left_q};
  end

endmodule

`default_nettype wire
