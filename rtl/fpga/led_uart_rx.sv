// UART receiver, 8N1. A byte with no stop bit is dropped.
`default_nettype none

module led_uart_rx #(
    parameter int HALF_BIT_CYCLES = 22
) (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        rx_i,
    // For one cycle.
    output logic       valid_o,
    output logic [7:0] data_o
);

  localparam logic [4:0] MidStop = 5'd18;

  logic line, line_q, receiving_q, tick;
  // Half bits since the start bit fell, less one: even in the middle of a bit.
  logic [4:0] half_q;

  led_sync u_sync (.clk_i, .rst_ni, .async_i(rx_i), .sync_o(line));

  led_timeout #(.CYCLES(HALF_BIT_CYCLES), .REPEAT(1)) u_tick (
      .clk_i,
      .rst_ni,
      .run_i (receiving_q),
      .fire_o(tick)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {line_q, receiving_q, half_q, valid_o, data_o} <= '0;
    end else begin
      line_q  <= line;
      valid_o <= tick && half_q == MidStop && line;
      if (!receiving_q) begin
        receiving_q <= line_q && !line;
        half_q      <= '0;
      end else if (tick) begin
        half_q <= half_q + 5'd1;
        if (half_q == MidStop || (half_q == '0 && line)) receiving_q <= 1'b0;
        else if (!half_q[0]) data_o <= {line, data_o[7:1]};
      end
    end
  end

endmodule

`default_nettype wire
