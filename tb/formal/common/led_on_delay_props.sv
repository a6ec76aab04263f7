module led_on_delay_props #(
    parameter int CYCLES   = 1,
    parameter int CHANNELS = 1
) (
    input wire clk_i, rst_ni,
    input wire [CHANNELS-1:0] on_i, on_o
);

  localparam int Delay = CYCLES > 1 ? CYCLES : 1;

  for (genvar n = 0; n < CHANNELS; n++) begin : g_channel
    int unsigned on_for;

    run_length #(Delay) u_on_for (.*, .holds_i(on_i[n]), .cycles_o(on_for));

    always_comb begin
      on_once_it_has_lasted : assert (on_o[n] == (on_for == Delay));
      timer_in_step : assert (int'($signed(led_on_delay.g_channel[n].count_q)) == Delay - 1 - int'(on_for));
    end

    always_ff @(posedge clk_i) if (rst_ni && $past(rst_ni)) on_then_off : cover ($fell(on_o[n]));
  end

  // For the properties of a module that has only one channel.
  wire [31:0] on_for = g_channel[0].on_for;

endmodule

bind led_on_delay led_on_delay_props #(CYCLES, CHANNELS) props (.*);
