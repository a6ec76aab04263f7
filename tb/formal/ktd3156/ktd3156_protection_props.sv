module ktd3156_protection_props #(
    parameter int FAULT_CYCLES = 1
) (
    input wire clk_i, rst_ni, awake_i, off_i, ovp_i, vout_short_i, uvlo_i, thermal_o, short_o, uvlo_o,
    input wire [5:0] sink_high_i, sink_low_i, unused_i, sink_high, enabled_o, fault_o
);

  int unsigned age;
  wire running = awake_i && !thermal_o && !short_o && !uvlo_o;

  run_length #(3) u_age (.*, .holds_i(1'b1), .cycles_o(age));

  always_ff @(posedge clk_i) begin
    if (age >= 1 && $past(off_i)) shutdown_clears_every_fault : assert (fault_o == 0);
    if (age >= 2) follows_the_sinks : assert (sink_high == $past(sink_high_i, 2));
    if (age >= 3) begin
      follows_the_supplies : assert ({short_o, uvlo_o} == $past({vout_short_i, uvlo_i}, 3));
      only_sound_strings_run : assert (enabled_o == (running ? ~($past(unused_i, 3) | fault_o) : 6'd0));
      faults_clear : cover ($past(fault_o) != 0 && fault_o == 0);
    end
  end

  for (genvar n = 0; n < 6; n++) begin : g_sink
    int unsigned high_for;
    wire high = enabled_o[n] && sink_high[n];
    wire shorted = high && high_for == FAULT_CYCLES - 1;

    run_length #(FAULT_CYCLES) u_high_for (.*, .holds_i(high), .cycles_o(high_for));

    always_comb timer_in_step : assert (ktd3156_protection.g_channel[n].u_shorted.props.held == high_for);

    always_ff @(posedge clk_i) begin
      if (age >= 3 && !$past(off_i)) begin
        if ($past(shorted)) a_short_disables_on_its_cycle : assert (fault_o[n]);
        else if ($past(enabled_o[n]) && $past(ovp_i && sink_low_i[n], 3))
          an_open_disables_at_ovp : assert (fault_o[n]);
        else nothing_else_moves_a_fault : assert ($stable(fault_o[n]));

        shorts_alone : cover ($past(shorted) && fault_o == 1 << n && enabled_o != 0);
        opens : cover ($rose(fault_o[n]) && !$past(high));
      end
    end
  end

endmodule

bind ktd3156_protection ktd3156_protection_props #(FAULT_CYCLES) props (.*);
