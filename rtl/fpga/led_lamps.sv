// Shows currents as the brightness of the board's LEDs: 32.8 mA or more is fully on.
`default_nettype none

module led_lamps #(
    parameter int LAMPS = 8
) (
    input  wire                 clk_i,
    input  wire                 rst_ni,
    input  wire  [18*LAMPS-1:0] led_ua_i,
    output logic [   LAMPS-1:0] lamp_o
);

  // In steps of 32 uA, so that the smallest current, 50 uA, still glows.
  logic [9:0] ramp_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {ramp_q, lamp_o} <= '0;
    end else begin
      ramp_q <= ramp_q + 10'd1;
      for (int n = 0; n < LAMPS; n++)
        lamp_o[n] <= led_ua_i[18*n+15+:3] != '0 || led_ua_i[18*n+5+:10] > ramp_q;
    end
  end

endmodule

`default_nettype wire
