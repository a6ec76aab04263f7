module stp16cpc26_host_props
  import limits_pkg::*;
#(
    parameter int CLK_HZ = 0,
    parameter int CHAIN  = 1
) (
    input wire clk_i, rst_ni, cmd_valid_i, cmd_ready_o, sclk_o, sdi_o, le_o, oe_no,
    input wire [16*CHAIN-1:0] cmd_data_i, data_q,
    input wire [7:0] cmd_duty_i, asked_q, duty_q,
    input wire dimmer_q, sending_q, shifted_q, offered_q, showing_q
);

  // Table 6. It does not say which level of CLK or OE a pulse is, so both are held to it.
  localparam int TPeriod = (CLK_HZ - 1) / 30_000_000 + 1;
  localparam int TwClk = at_least(20 * Ns, CLK_HZ);
  localparam int TwLe = at_least(20 * Ns, CLK_HZ);
  localparam int TwOe = at_least(150 * Ns, CLK_HZ);
  localparam int TSetup = at_least(5 * Ns, CLK_HZ);
  localparam int THold = at_least(5 * Ns, CLK_HZ);
  localparam int Bits = 16 * CHAIN;

  pin_timer #(TwOe) sclk (.*, .pin_i(sclk_o));
  pin_timer #(TwOe) sdi (.*, .pin_i(sdi_o));
  pin_timer #(TwOe) le (.*, .pin_i(le_o));
  pin_timer #(TwOe, 1'b1) oe (.*, .pin_i(oe_no));

  // The last command, and the duty that came with the word in the latch: 0 until one is latched.
  logic owed_q;
  logic [Bits-1:0] word_q;
  logic [7:0] word_duty_q, latched_duty_q;
  logic [$clog2(Bits + 1)-1:0] clocks_q, clocks;
  wire owed = owed_q && !le.fell;
  wire [7:0] latched_duty = le_o ? word_duty_q : latched_duty_q;
  // led_pwm's own properties show that OE is low for this many of a period's 255 steps.
  wire [7:0] running_duty = stp16cpc26_host.u_dim.props.duty;
  wire [7:0] steps = stp16cpc26_host.u_dim.props.steps;

  assign clocks = le.fell ? 0 : clocks_q + sclk.rose;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {owed_q, word_q, word_duty_q, latched_duty_q, clocks_q} <= '0;
    else begin
      {owed_q, latched_duty_q, clocks_q} <= {owed, latched_duty, clocks};
      if (cmd_valid_i && cmd_ready_o) {owed_q, word_q, word_duty_q} <= {1'b1, cmd_data_i, cmd_duty_i};
    end
  end

  always_comb begin
    if (sclk.changed) clk_pulse : assert (sclk.ended >= TwClk);
    if (sclk.rose) begin
      clk_period : assert (sclk.period >= TPeriod);
      sdi_setup : assert (sdi.age >= TSetup);
      le_setup : assert (!le_o && le.age >= TSetup);
      the_bit_is_the_commands : assert (owed && clocks <= Bits && sdi_o == word_q[Bits-clocks]);
    end
    if (sdi.changed) sdi_hold : assert (sclk.since_rise >= THold);
    if (le.changed) le_hold : assert (sclk.since_rise >= THold);
    if (le.fell) le_pulse : assert (le.ended >= TwLe);
    if (oe.changed) oe_pulse : assert (oe.ended >= TwOe);
    if (le_o) sixteen_clocks_a_chip : assert (clocks == Bits);
    no_word_above_its_own_duty : assert (running_duty <= latched_duty);
    if (!oe_no) dark_until_a_word_with_a_duty : assert (latched_duty != 0);
    if (cmd_ready_o) ready_once_it_shows : assert (!owed && running_duty == word_duty_q);

    a_latch : cover (le.fell);
    an_oe_pulse : cover (oe.rose);
  end

  // The rest ties the pins' timers to the host's state, which makes the rules inductive.
  wire signed [31:0] level_for = stp16cpc26_host.u_level.props.held;
  wire signed [31:0] level = stp16cpc26_host.LevelCycles;
  wire signed [31:0] rise_ago = sclk_o ? level_for : sending_q ? level + level_for : 2 * level;
  // The cycles of this step of the dimming period; -1 in the first after reset.
  wire signed [31:0] step_for = (u_dim.step_q ? u_dim.STEP_CYCLES : u_dim.u_step.props.held) - 1;
  wire [$clog2(Bits)-1:0] sent = Bits - 1 - stp16cpc26_host.left_q;
  wire waiting = !cmd_ready_o && !sending_q;

  always_comb begin
    one_thing_at_a_time : assert (!(cmd_ready_o && sending_q) && (waiting || !offered_q));
    pins_in_step : assert (sending_q ? !(shifted_q ? sclk_o : le_o) : !(sclk_o || le_o || shifted_q));
    owed_in_step : assert (owed == (sending_q || waiting && dimmer_q));
    rise_in_step : assert (sclk.since_rise >= capped(rise_ago, TwOe));
    if (sending_q) begin
      sclk_in_step : assert (sclk.age >= capped(level_for, TwOe));
      sdi_in_step : assert (sdi.age >= capped(level_for, TwOe));
      le_in_step : assert (le.age >= capped(level_for, TwOe));
    end else none_sent_yet : assert (clocks == 0 && (!owed || sent == 0));
    if (shifted_q) all_sent : assert (clocks == Bits);
    else if (owed) begin
      clocks_in_step : assert (32'(clocks) == sent + sclk_o && sent < Bits);
      word_in_step : assert (data_q == word_q << sent);
    end

    if (!cmd_ready_o) asked_in_step : assert (asked_q == word_duty_q);
    if (!owed) latched_in_step : assert (latched_duty == word_duty_q);
    offer_in_step : assert (duty_q <= latched_duty && (!offered_q || duty_q == word_duty_q));
    if (owed) order_in_step : assert (dimmer_q ? word_duty_q <= latched_duty : duty_q <= word_duty_q);
    if (!waiting) duty_is_running : assert (running_duty == duty_q);
    if (sending_q && dimmer_q) dimmed_first : assert (duty_q == word_duty_q);
    if (showing_q) showing_in_step : assert (offered_q && steps == 0 && running_duty == duty_q);
  end

  // OE follows the steps a cycle late.
  always_ff @(posedge clk_i)
    if (rst_ni && $past(rst_ni)) oe_in_step : assert (oe.age >= capped($past(step_for), TwOe));

endmodule

bind stp16cpc26_host stp16cpc26_host_props #(CLK_HZ, CHAIN) props (.*);
