// The blocks' own properties hold here too: led_burst_props times `latch` and `off` to the cycle.
module sth4156_props #(
    parameter int CLK_HZ   = 0,
    parameter int T_LAT_US = 0,
    parameter int T_OFF_US = 0
) (
    input wire clk_i, rst_ni, latch, off, shutdown_o, thermal_o, short_o,
    input wire [107:0] led_ua_o,
    input wire [2:0] address_o, scale_o,
    input wire [4:0] main_code_o, sub_code_o, low_code_o, edges_o,
    input wire [5:0] disabled_o,
    input wire [1:0] pump_mode_o
);

  wire [20:0] registers = {address_o, main_code_o, sub_code_o, scale_o, low_code_o};

  // AS2Cwire Addressing: 17 to 21 edges are an address, and 1 to 16 are data.
  wire address_burst = latch && edges_o inside {[17 : 21]};
  wire data_burst = latch && edges_o inside {[1 : 16]};
  wire [2:0] next_address = address_burst ? edges_o - 16 : address_o;
  wire [4:0] next_main = data_burst && address_o inside {1, 2} ? edges_o : main_code_o;
  wire [4:0] next_sub = data_burst && address_o inside {1, 3} ? edges_o : sub_code_o;
  wire [2:0] next_scale = data_burst && address_o == 4 && edges_o <= 4 ? edges_o : scale_o;
  wire [4:0] next_low = data_burst && address_o == 5 ? edges_o : low_code_o;

  always_comb begin
    timeouts_as_set : assert (sth4156.u_burst.CLK_HZ == CLK_HZ &&
        sth4156.u_burst.LATCH_US == T_LAT_US && sth4156.u_burst.OFF_US == T_OFF_US);
    address_in_range : assert (address_o inside {[1 : 5]});
    if (shutdown_o) defaults_in_shutdown : assert (registers == {3'd1, 5'd1, 5'd1, 3'd1, 5'd1});
  end

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni)) begin
      if ($past(off)) a_long_low_shuts_down : assert (shutdown_o);
      else if (!$past(latch)) registers_change_only_on_a_latch : assert ($stable(registers));
      else a_burst_writes_its_register :
        assert (registers == $past({next_address, next_main, next_sub, next_scale, next_low}));

      if ($past(shutdown_o || thermal_o || short_o)) dark_when_stopped : assert (led_ua_o == 0);
      if ($past(rst_ni && !shutdown_o && !thermal_o && !short_o, 2) && $past(disabled_o != 0 && pump_mode_o == 2))
        an_open_sink_holds_2x : assert (pump_mode_o == 2);

      addressed_write : cover (main_code_o != sub_code_o);
      shutdown_clears_a_write : cover ($past(main_code_o) != 1 && shutdown_o);
      shutdown_cuts_the_current : cover ($past(shutdown_o && led_ua_o != 0));
      heat_cuts_the_current : cover ($past(thermal_o && led_ua_o != 0));
      others_stay_lit : cover ($past(disabled_o) != 0 && led_ua_o != 0);
    end
  end

  for (genvar n = 0; n < 6; n++) begin : g_sink
    wire [17:0] ua = led_ua_o[18*n+:18];

    always_ff @(posedge clk_i) begin
      at_most_30_ma : assert (ua <= 30_000);
      if ($past(disabled_o[n])) dark_if_disabled : assert (ua == 0);
    end
  end

endmodule

bind sth4156 sth4156_props #(CLK_HZ, T_LAT_US, T_OFF_US) props (.*);
