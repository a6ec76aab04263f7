module led_sync_props #(
    parameter int WIDTH = 1
) (
    input wire clk_i, rst_ni,
    input wire [WIDTH-1:0] async_i, sync_o
);

  always_ff @(posedge clk_i) begin
    if (rst_ni && $past(rst_ni) && $past(rst_ni, 2)) begin
      two_cycles_late : assert (sync_o == $past(async_i, 2));
      all_fall : cover ($past(sync_o) == '1 && sync_o == '0);
    end else begin
      zero_after_reset : assert (sync_o == '0);
    end
  end

endmodule

bind led_sync led_sync_props #(WIDTH) props (.*);
