module sth4156_host_props
  import limits_pkg::*;
#(
    parameter int CLK_HZ = 0
) (
    input wire clk_i, rst_ni, cmd_valid_i, cmd_ready_o, cmd_off_i, en_set_o,
    input wire [2:0] cmd_address_i,
    input wire [4:0] cmd_data_i
);

  // AS2Cwire Addressing: addresses 1 to 5 are 17 to 21 edges. Max Current has 4 rows, the others 16.
  function automatic logic is_data(int address, int edges);
    return address inside {[1 : 5]} && edges >= 1 && edges <= (address == 4 ? 4 : 16);
  endfunction

  logic latch, shut_down, data_due_q;
  logic [5:0] edges, due, then_due;
  logic [2:0] address_q;
  // AS2Cwire Serial Interface: address 1 is the default after a shutdown.
  wire data_alone = shut_down && cmd_address_i == 1;

  // Electrical Characteristics, EN/SET. T_LAT and T_OFF have the same maximum.
  pulse_wire_rules #(
      .CLK_HZ     (CLK_HZ),
      .LOW_MIN    (300 * Ns),
      .HIGH_MIN   (50 * Ns),
      .LEVEL_MAX  (75 * Us),
      .TIMEOUT    (500 * Us),
      .WAKE_COUNTS(1)
  ) rules (
      .*,
      .pin_i      (en_set_o),
      .writes_i   (cmd_valid_i && !cmd_off_i && is_data(cmd_address_i, cmd_data_i)),
      .first_i    (data_alone ? 6'(cmd_data_i) : 6'd16 + cmd_address_i),
      .second_i   (data_alone ? 6'd0 : 6'(cmd_data_i)),
      .latch_o    (latch),
      .shut_down_o(shut_down),
      .edges_o    (edges),
      .due_o      (due),
      .then_o     (then_due)
  );

  // What the chip makes of the pin.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {address_q, data_due_q} <= {3'd1, 1'b0};
    else if (shut_down) address_q <= 1;
    else if (latch) {address_q, data_due_q} <= edges > 16 ? {3'(edges - 16), 1'b1} : {address_q, 1'b0};
  end

  always_comb begin
    if (latch && edges > 16) only_defined_addresses : assert (edges <= 21 && !data_due_q);
    if (latch && edges <= 16) only_defined_data : assert (is_data(address_q, edges));
    if (shut_down || cmd_ready_o) no_address_without_its_data : assert (!data_due_q);

    if (then_due != 0) address_in_step : assert (is_data(due - 16, then_due) && !data_due_q);
    else if (due != 0) data_in_step : assert (is_data(shut_down ? 1 : address_q, due));
    else idle_in_step : assert (!data_due_q);

    data_after_its_address : cover (latch && data_due_q);
    data_alone_at_wake : cover (latch && edges == 2 && !data_due_q);
    a_shutdown_when_lit : cover (rules.pin.fell && due == 0);
  end

endmodule

bind sth4156_host sth4156_host_props #(CLK_HZ) props (.*);
