// Goes high once on_i has lasted CYCLES cycles, and low the cycle after on_i does: a soft start.
`default_nettype none

module led_on_delay #(
    parameter int CYCLES = 16
) (
    input  wire  clk_i,
    input  wire  rst_ni,
    input  wire  on_i,
    output logic on_o
);

  logic fire;

  led_timeout #(.CYCLES(CYCLES)) u_timeout (.clk_i, .rst_ni, .run_i(on_i), .fire_o(fire));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) on_o <= 1'b0;
    else on_o <= fire || (on_o && on_i);
  end

endmodule

`default_nettype wire
