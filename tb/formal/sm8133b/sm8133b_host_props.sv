module sm8133b_host_props
  import limits_pkg::*;
#(
    parameter int CLK_HZ = 0
) (
    input wire clk_i, rst_ni, cmd_valid_i, cmd_ready_o, en_o, sck_o, sda_o, resetb_o,
    input wire [3:0] cmd_mode_i, cmd_data_i,
    input wire sending_q, waiting_q,
    input wire [4:0] step_q,
    input wire [7:0] frame_q
);

  // AC Characteristics, and T_POR of the DC Characteristics.
  localparam int TSck = at_least(2000 * Ns, CLK_HZ);
  localparam int TWh = at_least(800 * Ns, CLK_HZ);
  localparam int TWl = at_least(800 * Ns, CLK_HZ);
  localparam int TCs = at_least(1000 * Ns, CLK_HZ);
  localparam int TCh = at_least(800 * Ns, CLK_HZ);
  localparam int TCr = at_least(1000 * Ns, CLK_HZ);
  localparam int TDs = at_least(600 * Ns, CLK_HZ);
  localparam int TDh = at_least(600 * Ns, CLK_HZ);
  localparam int TPor = at_least(100 * Us, CLK_HZ);

  // Mode selection, less the test modes.
  function automatic logic is_defined(logic [3:0] mode);
    return mode inside {[4'h0 : 4'h6], 4'hE};
  endfunction

  pin_timer #(TSck) en (.*, .pin_i(en_o));
  pin_timer #(TSck) sck (.*, .pin_i(sck_o));
  pin_timer #(TSck) sda (.*, .pin_i(sda_o));
  pin_timer #(TPor) resetb (.*, .pin_i(resetb_o));

  // The last command, which for a reset is 00H, and what the chip has read since EN rose.
  logic owed_q;
  logic [7:0] asked_q, read_q;
  logic [3:0] clocks_q;
  wire owed = owed_q && !en.fell;
  wire [7:0] read = sck.rose ? {read_q[6:0], sda_o} : read_q;
  wire [3:0] clocks = clocks_q + 4'(sck.rose);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {owed_q, asked_q, read_q, clocks_q} <= {1'b1, 20'd0};
    else begin
      {read_q, clocks_q} <= en_o ? {read, clocks} : '0;
      owed_q <= owed;
      if (cmd_valid_i && cmd_ready_o && is_defined(cmd_mode_i))
        {owed_q, asked_q} <= {1'b1, cmd_mode_i, cmd_data_i};
    end
  end

  always_comb begin
    if (sck.rose) begin
      sck_cycle : assert (sck.period >= TSck);
      sck_low : assert (sck.ended >= TWl);
      en_setup : assert (en_o && en.age >= TCs);
      data_setup : assert (sda.age >= TDs);
    end
    if (sck.fell) sck_high : assert (sck.ended >= TWh);
    if (sda.changed) data_hold : assert (sck.since_rise >= TDh);
    if (en.rose) begin
      en_recovery : assert (en.ended >= TCr);
      no_frame_unasked_or_in_reset : assert (owed && resetb_o);
    end
    if (en.fell) begin
      en_hold : assert (!sck_o && sck.age >= TCh);
      eight_bits_a_frame : assert (clocks == 8);
      no_test_mode : assert (is_defined(read[7:4]));
      the_frame_is_the_commands : assert (read == asked_q);
    end
    if (resetb.changed) resetb_outlasts_power_on : assert (resetb_o && resetb.ended >= TPor);
    if (cmd_ready_o) ready_once_the_frame_is_sent : assert (!owed);

    the_frame_after_reset : cover (en.fell && read == 8'h00);
    a_commanded_frame : cover (en.fell && read == 8'h5A);
  end

  // The rest ties the pins' timers to the host's state, which makes the rules inductive.
  wire signed [31:0] step_for = sm8133b_host.u_step.props.held;
  wire signed [31:0] reset_for = sm8133b_host.u_reset.props.held;
  wire signed [31:0] step = sm8133b_host.StepCycles;
  wire signed [31:0] rise_ago = sck_o ? step_for : sending_q ? step + step_for : 2 * step;
  wire framing = sending_q && step_q inside {[1 : 17]};

  always_comb begin
    one_thing_at_a_time : assert ($countones({cmd_ready_o, sending_q, waiting_q, !resetb_o}) == 1);
    pins_in_step : assert (en_o == framing && sck_o == (framing && !step_q[0]));
    owed_in_step : assert (owed == (!resetb_o || sending_q && step_q <= 17));
    asked_is_defined : assert (is_defined(asked_q[7:4]));
    rise_in_step : assert (sck.since_rise >= capped(rise_ago, TSck));
    if (!resetb_o) begin
      reset_in_step : assert (resetb.age == capped(reset_for, TPor));
      reset_sends_00h : assert ({step_q, frame_q, asked_q} == '0);
    end
    if (sending_q) begin
      never_past_18 : assert (step_q <= 18);
      sck_in_step : assert (sck.age >= capped(step_for, TSck));
      sda_in_step : assert (sda.age >= capped(step_for, TSck));
      en_in_step : assert (en.age >= capped(framing && step_q > 1 ? step : step_for, TSck));
      frame_in_step : assert (frame_q == 8'(asked_q << (step_q == 0 ? 0 : (step_q - 1) / 2)));
    end
    if (framing) read_in_step : assert (clocks == step_q / 2 && read == asked_q >> 8 - clocks);
  end

endmodule

bind sm8133b_host sm8133b_host_props #(CLK_HZ) props (.*);
