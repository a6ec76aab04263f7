// Each chip's own properties hold here too. A chain adds that no link loses or repeats a bit.
module stp16cpc26_chain_props #(
    parameter int CHAIN = 2
) (
    input wire rst_ni, sclk_i, sdi_i, sdo_o,
    input wire [16*CHAIN-1:0] shift_o
);

  wire was_running, was_sclk, was_sdi;
  wire [16*CHAIN-1:0] was_shift;

  previous_step #(16 * CHAIN + 3) u_was (
      .now_i({rst_ni, sclk_i, sdi_i, shift_o}),
      .was_o({was_running, was_sclk, was_sdi, was_shift})
  );

  always_comb begin
    sdo_is_the_last_stage : assert (sdo_o == shift_o[16*CHAIN-1]);
    if (rst_ni && was_running && sclk_i && !was_sclk) begin
      shifts_as_one_register : assert (shift_o == {was_shift[16*CHAIN-2:0], was_sdi});
      a_bit_crosses_a_link : cover (shift_o[16]);
    end
  end

endmodule

bind stp16cpc26_chain stp16cpc26_chain_props #(CHAIN) props (.*);
