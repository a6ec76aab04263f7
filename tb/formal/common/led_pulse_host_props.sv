module led_pulse_host_props #(
    parameter int CLK_HZ    = 0,
    parameter int SETTLE_US = 0,
    parameter int WIDTH     = 1
) (
    input wire clk_i, rst_ni, cmd_valid_i, cmd_ready_o, cmd_off_i, pin_o, bursting_q, pausing_q,
    input wire [WIDTH-1:0] cmd_first_i, left_q
);

  // 1 us, rounded up.
  localparam int Level = (CLK_HZ - 1) / 1_000_000 + 1;

  wire [31:0] level_for = led_pulse_host.u_level.props.held;
  wire [31:0] paused_for = led_pulse_host.u_pause.props.held;
  wire level_ends = bursting_q && level_for == Level - 1;
  wire settled = paused_for >= longint'(SETTLE_US) * CLK_HZ / 1_000_000;

  always_comb begin
    if (cmd_valid_i && !cmd_off_i) a_burst_has_a_pulse : assume (cmd_first_i != 0);

    one_thing_at_a_time : assert (2'(cmd_ready_o) + 2'(bursting_q) + 2'(pausing_q) == 1);
    if (bursting_q && !pin_o) never_wraps : assert (left_q != 0);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if ($past(level_ends)) a_level_ends_on_time : assert ($changed(pin_o) || pin_o && pausing_q);
      else if ($past(bursting_q)) and_no_sooner : assert ($stable(pin_o) && bursting_q);

      if ($past(pausing_q && !settled)) a_pause_settles : assert ($stable(pin_o) && pausing_q);
      if ($rose(cmd_ready_o)) ready_only_after_a_pause : assert ($past(pausing_q));
      if ($past(cmd_ready_o && !cmd_valid_i)) still_when_idle : assert ($stable(pin_o));

      a_second_burst : cover ($past(pausing_q && pin_o) && bursting_q && $past(bursting_q, 5));
      a_shutdown : cover ($fell(pin_o) && pausing_q);
    end
  end

endmodule

bind led_pulse_host led_pulse_host_props #(CLK_HZ, SETTLE_US, WIDTH) props (.*);
