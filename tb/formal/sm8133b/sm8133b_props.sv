// The blocks' own properties hold here too: sm8133b_serial_props ties `done` and `resetb` to the pins.
module sm8133b_props #(
    parameter int CLK_HZ       = 0,
    parameter int T_SS_US      = 0,
    parameter int LDO_OC_US    = 0,
    parameter int LDO_RETRY_US = 0
) (
    input wire clk_i, rst_ni, done, resetb, standby_o, thermal_o, ldo_on_o, ldo_tripped_o,
    input wire [125:0] led_ua_o,
    input wire [7:0] frame_o,
    input wire [3:0] grouping_o, a_dimming_o, b_dimming_o, din7_dimming_o, led_on_o, system_o,
    input wire [3:0] ldo_strikes_o
);

  wire [1:6][3:0] registers = {grouping_o, a_dimming_o, b_dimming_o, din7_dimming_o, led_on_o, system_o};
  wire reset = !resetb || done && frame_o[7:4] inside {4'h0, 4'hE};

  function automatic longint cycles(longint us);
    return us * CLK_HZ / 1_000_000;
  endfunction

  always_comb begin
    timeouts_as_set : assert (sm8133b.u_sinks.SOFT_START_CYCLES == cycles(T_SS_US) &&
        sm8133b.u_ldo.DETECT_CYCLES == cycles(LDO_OC_US) &&
        sm8133b.u_ldo.RETRY_CYCLES == cycles(LDO_RETRY_US));
    standby_with_all_four_off : assert (standby_o == (led_on_o == 0));
    if (!led_on_o[0]) ldo_off_unless_asked : assert (!ldo_on_o);
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if ($past(reset)) a_reset_clears_all : assert (registers == 0 && ldo_strikes_o == 0);
      else if ($past(ldo_strikes_o) == 12)
        final_stop_holds_until_reset : assert (ldo_strikes_o == 12 && !ldo_on_o);
      if ($past(standby_o || thermal_o)) dark_when_stopped : assert (led_ua_o == 0);
      ldo_on_if_asked_cool_and_sound : assert (ldo_on_o == (led_on_o[0] && !$past(thermal_o) && !ldo_tripped_o));

      a_frame_resets : cover ($past(registers != 0 && reset && resetb));
      resetb_cuts_the_current : cover ($past(standby_o && led_ua_o != 0));
      heat_cuts_the_current : cover ($past(thermal_o && led_ua_o != 0));
      final_stop_released : cover ($past(ldo_strikes_o) == 12 && ldo_strikes_o == 0);
    end
  end

  for (genvar mode = 1; mode <= 6; mode++) begin : g_register
    always_ff @(posedge clk_i) begin
      if (rst_ni && $past(rst_ni && !reset)) begin
        if ($past(done && frame_o[7:4] == mode))
          its_frame_writes_it : assert (registers[mode] == $past(frame_o[3:0]));
        else nothing_else_does : assert ($stable(registers[mode]));
      end
    end
  end

endmodule

bind sm8133b sm8133b_props #(CLK_HZ, T_SS_US, LDO_OC_US, LDO_RETRY_US) props (.*);
