// A made-up one-channel driver: 10 mA once EN has been high for the soft-start time.
`default_nettype none

module demo #(
    parameter int CLK_HZ  = 48_000_000,
    parameter int T_SS_US = 100
) (
    input  wire         clk_i,
    input  wire         rst_ni,
    input  wire         en_i,
    output logic [17:0] led_ua_o
);

  logic enabled, ready;

  led_sync u_sync (.clk_i, .rst_ni, .async_i(en_i), .sync_o(enabled));
  led_on_delay #(.CYCLES(led_pkg::cycles(T_SS_US, CLK_HZ))) u_soft_start (
      .clk_i,
      .rst_ni,
      .on_i(enabled),
      .on_o(ready)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) led_ua_o <= '0;
    else led_ua_o <= ready ? 18'd10_000 : '0;
  end

endmodule

`default_nettype wire
