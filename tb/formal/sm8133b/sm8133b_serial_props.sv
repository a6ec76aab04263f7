module sm8133b_serial_props (
    input wire clk_i, rst_ni, en_i, sck_i, sda_i, resetb_i, resetb_o, done_o,
    input wire [3:0] bits_o,
    input wire [7:0] frame_o
);

  int unsigned age;

  run_length #(4) u_age (.*, .holds_i(1'b1), .cycles_o(age));

  always_comb begin
    count_never_wraps : assert (bits_o <= 8);
    if (bits_o == 0) no_frame_without_bits : assert (frame_o == 0);
  end

  always_ff @(posedge clk_i) begin
    if (age >= 2) begin
      follows_resetb : assert (resetb_o == $past(resetb_i, 2));
      done_when_en_falls_on_eight_bits : assert (done_o == (bits_o == 8 && !$past(en_i, 2)));
    end
    if (age >= 4) begin
      if (!$past(en_i && resetb_i, 3)) empty_between_frames : assert ({bits_o, frame_o} == 0);
      else if ($past(sck_i, 3) && $past(!sck_i && resetb_i, 4) && $past(bits_o) < 8)
        an_edge_reads_one_bit :
          assert (bits_o == $past(bits_o) + 1 && frame_o == {$past(frame_o[6:0]), $past(sda_i, 3)});
      else nothing_else_does : assert ($stable({bits_o, frame_o}));

      whole_frame : cover (done_o && frame_o == 8'h58);
      short_frame : cover ($past(bits_o) == 7 && bits_o == 0);
      ninth_edge : cover ($past(bits_o) == 8 && $past(sck_i, 3) && !$past(sck_i, 4));
    end
  end

endmodule

bind sm8133b_serial sm8133b_serial_props props (.*);
