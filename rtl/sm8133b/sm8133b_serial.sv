// SM8133B 3-wire receiver: keeps the first eight bits after EN rises, until EN falls.
`default_nettype none

module sm8133b_serial (
    input wire clk_i,
    input wire rst_ni,

    // Pins, asynchronous.
    input wire en_i,
    input wire sck_i,
    input wire sda_i,
    input wire resetb_i,

    output logic       resetb_o,
    // Stops at 8.
    output logic [3:0] bits_o,
    output logic [7:0] frame_o,
    // For one cycle: EN has fallen on a whole frame.
    output logic       done_o
);

  logic en, sck, sda, sck_was_low_d, sck_was_low_q, full, moves;

  led_sync #(.WIDTH(4)) u_sync (
      .clk_i,
      .rst_ni,
      .async_i({en_i, sck_i, sda_i, resetb_i}),
      .sync_o ({en, sck, sda, resetb_o})
  );

  assign full   = bits_o[3];
  assign done_o = full && !en;

  // A level that SCK already has when a reset ends is no edge.
  assign sck_was_low_d = resetb_o && !sck;
  assign moves = sck_was_low_d != sck_was_low_q || bits_o != '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      sck_was_low_q <= 1'b0;
      bits_o        <= '0;
      frame_o       <= '0;
    end else if (moves) begin
      sck_was_low_q <= sck_was_low_d;
      if (!en || !resetb_o) begin
        bits_o  <= '0;
        frame_o <= '0;
      end else if (sck && sck_was_low_q && !full) begin
        bits_o  <= bits_o + 4'd1;
        frame_o <= {frame_o[6:0], sda};
      end
    end
  end

endmodule

`default_nettype wire
