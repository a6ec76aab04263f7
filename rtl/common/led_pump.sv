// Charge pump mode control: one step up for every STEP_CYCLES of unbroken dropout.
`default_nettype none

module led_pump #(
    parameter int STEP_CYCLES = 16,
    // 0, 1, 2 for 1X, 1.5X, 2X.
    parameter int TOP_MODE    = 2
) (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        starved_i,
    // Back to 1X.
    input  wire        restart_i,
    output logic [1:0] mode_o,
    // A dropout has just lasted STEP_CYCLES, whether or not a mode is left to try.
    output logic       lasted_o
);

  logic [1:0] mode_d;

  led_timeout #(.CYCLES(STEP_CYCLES), .REPEAT(1)) u_dropout (
      .clk_i,
      .rst_ni,
      .run_i (starved_i && !restart_i),
      .fire_o(lasted_o)
  );

  assign mode_d = restart_i ? 2'd0 : lasted_o && mode_o != 2'(TOP_MODE) ? mode_o + 2'd1 : mode_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) mode_o <= 2'd0;
    else mode_o <= mode_d;
  end

endmodule

`default_nettype wire
