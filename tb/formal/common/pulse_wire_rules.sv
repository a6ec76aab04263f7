// The rules of a pulse-count pin, for a host that is built on led_pulse_host: STH4156 and AP3156.
module pulse_wire_rules
  import limits_pkg::*;
#(
    parameter int     CLK_HZ      = 0,
    parameter longint LOW_MIN     = 0,
    parameter longint HIGH_MIN    = 0,
    parameter longint LEVEL_MAX   = 0,
    // The slowest part has latched, or shut down, once a level is longer than this.
    parameter longint TIMEOUT     = 0,
    parameter bit     WAKE_COUNTS = 0
) (
    input wire clk_i, rst_ni, cmd_ready_o, pin_i,
    // A defined command is on offer, and these are its bursts. A second of 0 is none.
    input wire writes_i,
    input wire [5:0] first_i, second_i,

    // The slowest part takes a burst of edges_o, or is shut down.
    output logic latch_o, shut_down_o,
    output logic [5:0] edges_o,
    // The bursts that the last command has yet to latch.
    output logic [5:0] due_o, then_o
);

  localparam int Longest = at_most(LEVEL_MAX, CLK_HZ);
  localparam int Timeout = at_most(TIMEOUT, CLK_HZ) + 1;

  pin_timer #(Timeout) pin (.*);

  logic [5:0] edges_q;
  wire wakes = pin.rose && pin.ended == Timeout;
  wire settled = pin.age == Timeout;

  assign edges_o = edges_q + 6'(pin.rose && (WAKE_COUNTS || !wakes));
  assign latch_o = pin_i && pin.age == Timeout - 1 && edges_o != 0;
  assign shut_down_o = !pin_i && settled;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {edges_q, due_o, then_o} <= '0;
    else begin
      edges_q <= latch_o ? 0 : edges_o;
      if (cmd_ready_o && writes_i) {due_o, then_o} <= {first_i, second_i};
      else if (latch_o) {due_o, then_o} <= {then_o, 6'd0};
    end
  end

  always_comb begin
    if (pin.rose) low_is_long_enough : assert (pin.ended >= at_least(LOW_MIN, CLK_HZ));
    if (pin.fell) high_is_long_enough : assert (pin.ended >= at_least(HIGH_MIN, CLK_HZ));
    if (pin.changed) a_pulse_or_a_timeout : assert (pin.ended <= Longest || pin.ended == Timeout);
    if (latch_o) the_burst_is_the_commands : assert (edges_o == due_o);
    if (shut_down_o) no_shutdown_in_a_burst : assert (edges_o == 0);
    if (cmd_ready_o) ready_once_all_is_latched : assert (settled && edges_o == 0 && due_o == 0);
  end

  // The rest ties the count to the sender's state, which makes the rules inductive.
  wire signed [31:0] level_for = u_sender.u_level.props.held;
  wire signed [31:0] paused_for = u_sender.u_pause.props.held;
  wire [6:0] left = 7'(u_sender.left_q);
  wire [5:0] second = 6'(u_sender.second_q);
  wire unsent = edges_o + left == 7'(due_o) && second == then_o && due_o != 0;
  wire only_woken = !WAKE_COUNTS && edges_o == 0 && pin.age == capped(paused_for, Timeout) && unsent;
  wire burst_sent = pin.age == capped(u_sender.LevelCycles + paused_for, Timeout) && second == 0
      && (settled ? edges_o == 0 && left == due_o && then_o == 0
                  : edges_o != 0 && edges_o == due_o && left == then_o);

  always_comb begin
    if (due_o == 0) second_follows_first : assert (then_o == 0);
    if (u_sender.bursting_q) begin
      burst_in_step : assert (unsent && (!pin_i || edges_o != 0));
      level_in_step : assert (pin.age == level_for || WAKE_COUNTS && shut_down_o);
    end
    if (u_sender.pausing_q && pin_i) pause_in_step : assert (only_woken || burst_sent);
    if (u_sender.pausing_q && !pin_i) begin
      shutdown_in_step : assert (pin.age == capped(paused_for, Timeout) || settled);
      shutdown_is_alone : assert (left == 0 && edges_o == 0 && due_o == 0);
    end
  end

endmodule
