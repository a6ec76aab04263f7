module ap3156_host_props
  import limits_pkg::*;
#(
    parameter int CLK_HZ = 0
) (
    input wire clk_i, rst_ni, cmd_valid_i, cmd_ready_o, cmd_off_i, sdi_o,
    input wire [5:0] cmd_instruction_i, cmd_data_i
);

  // Instruction & Data Table, less what is reserved or has no action.
  function automatic logic stands_alone(int first);
    return first inside {33, 34};
  endfunction

  function automatic logic is_pair(int first, int second);
    return first inside {8, 9} && second inside {[1 : 3]}
        || first inside {[10 : 21]} && second inside {[1 : 32]};
  endfunction

  logic latch, shut_down;
  logic [5:0] edges, due, then_due, instruction_q;
  wire defined = stands_alone(cmd_instruction_i) || is_pair(cmd_instruction_i, cmd_data_i);

  // Electrical Characteristics, SDI. T_SEP and T_OFF have the same maximum.
  pulse_wire_rules #(
      .CLK_HZ     (CLK_HZ),
      .LOW_MIN    (300 * Ns),
      .HIGH_MIN   (50 * Ns),
      .LEVEL_MAX  (50 * Us),
      .TIMEOUT    (256 * Us),
      .WAKE_COUNTS(0)
  ) rules (
      .*,
      .pin_i      (sdi_o),
      .writes_i   (cmd_valid_i && !cmd_off_i && defined),
      .first_i    (cmd_instruction_i),
      .second_i   (stands_alone(cmd_instruction_i) ? 6'd0 : cmd_data_i),
      .latch_o    (latch),
      .shut_down_o(shut_down),
      .edges_o    (edges),
      .due_o      (due),
      .then_o     (then_due)
  );

  // What the chip makes of the pin: the instruction that waits for its data, or 0.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) instruction_q <= 0;
    else if (latch) instruction_q <= instruction_q == 0 && !stands_alone(edges) ? edges : 0;
  end

  always_comb begin
    if (latch && instruction_q == 0)
      only_defined_instructions : assert (stands_alone(edges) || is_pair(edges, 1));
    if (latch && instruction_q != 0) only_defined_data : assert (is_pair(instruction_q, edges));
    if (shut_down || cmd_ready_o) no_instruction_without_its_data : assert (instruction_q == 0);

    if (instruction_q != 0) data_in_step : assert (is_pair(instruction_q, due) && then_due == 0);
    else if (then_due != 0) pair_in_step : assert (is_pair(due, then_due));
    else alone_in_step : assert (due == 0 || stands_alone(due));

    data_after_its_instruction : cover (latch && instruction_q != 0);
    a_shutdown_when_lit : cover (rules.pin.fell && due == 0);
  end

endmodule

bind ap3156_host ap3156_host_props #(CLK_HZ) props (.*);
