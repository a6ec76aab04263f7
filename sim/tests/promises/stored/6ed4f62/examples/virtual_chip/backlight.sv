// A small STH4156 controller with a timing bug. On start_i it writes code_i to all six LEDs.
module backlight #(
    // The bug: 300 us suits a part that latches after 250 us, but the datasheet allows 500 us.
    parameter int PAUSE_US = 300
) (
    input  wire        clk_i,  // 1 MHz
    input  wire        rst_ni,
    input  wire        start_i,
    input  wire  [4:0] code_i,
    output logic       busy_o,
    output logic       en_set_o
);

  logic [4:0] edges_q, data_q;
  logic [9:0] pause_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {busy_o, en_set_o, edges_q, data_q, pause_q} <= '0;
    end else if (!busy_o) begin
      // Address 1 is 17 rising edges.
      if (start_i) {busy_o, edges_q, data_q} <= {1'b1, 5'd17, code_i};
    end else if (edges_q != 0) begin
      en_set_o <= !en_set_o;
      if (!en_set_o) edges_q <= edges_q - 5'd1;
      pause_q <= 10'(PAUSE_US - 2);
    end else if (pause_q != 0) begin
      pause_q <= pause_q - 10'd1;
    end else begin
      {busy_o, edges_q, data_q} <= {data_q != 0, data_q, 5'd0};
    end
  end

endmodule
