// STH4156 current tables, for one group of sinks.
`default_nettype none

module sth4156_levels #(
    // 1: the main group, D1-D4. 0: the sub group, D5-D6.
    parameter int MAIN = 1
) (
    // Each is its register's data less one.
    input  wire  [ 1:0] scale_i,
    input  wire  [ 3:0] row_i,
    input  wire  [ 3:0] low_i,
    output logic [17:0] ua_o,
    // ua_o is not 0, known without waiting for the table.
    output logic        wanted_o
);

  logic [17:0] ua_20, ua_30, ua_15, ua_low;
  logic low_selected;

  // Constant Current Programming Levels.
  always_comb begin
    case (row_i)
      4'd0:    {ua_20, ua_30, ua_15} = {18'd20_000, 18'd30_000, 18'd15_000};
      4'd1:    {ua_20, ua_30, ua_15} = {18'd17_800, 18'd26_700, 18'd13_300};
      4'd2:    {ua_20, ua_30, ua_15} = {18'd15_900, 18'd23_800, 18'd11_900};
      4'd3:    {ua_20, ua_30, ua_15} = {18'd14_300, 18'd21_400, 18'd10_700};
      4'd4:    {ua_20, ua_30, ua_15} = {18'd12_700, 18'd19_000, 18'd9_500};
      4'd5:    {ua_20, ua_30, ua_15} = {18'd11_100, 18'd16_700, 18'd8_300};
      4'd6:    {ua_20, ua_30, ua_15} = {18'd10_200, 18'd15_200, 18'd7_600};
      4'd7:    {ua_20, ua_30, ua_15} = {18'd8_900, 18'd13_300, 18'd6_700};
      4'd8:    {ua_20, ua_30, ua_15} = {18'd7_900, 18'd11_900, 18'd6_000};
      4'd9:    {ua_20, ua_30, ua_15} = {18'd7_000, 18'd10_500, 18'd5_200};
      4'd10:   {ua_20, ua_30, ua_15} = {18'd6_300, 18'd9_500, 18'd4_800};
      4'd11:   {ua_20, ua_30, ua_15} = {18'd5_700, 18'd8_600, 18'd4_300};
      4'd12:   {ua_20, ua_30, ua_15} = {18'd5_100, 18'd7_600, 18'd3_800};
      4'd13:   {ua_20, ua_30, ua_15} = {18'd4_400, 18'd6_700, 18'd3_300};
      4'd14:   {ua_20, ua_30, ua_15} = {18'd4_100, 18'd6_200, 18'd3_100};
      default: {ua_20, ua_30, ua_15} = '0;
    endcase
  end

  // Low Current Register Settings: the upper two bits choose the groups, the lower two the level.
  assign low_selected = low_i[MAIN!=0?3 : 2];
  assign ua_low = !low_selected      ? 18'd0
                : low_i[1:0] == 2'd0 ? 18'd50
                : low_i[1:0] == 2'd1 ? 18'd500
                : low_i[1:0] == 2'd2 ? 18'd1_000
                :                      18'd2_000;

  // Max Current Register Settings.
  always_comb begin
    case (scale_i)
      2'd0:    ua_o = ua_20;
      2'd1:    ua_o = ua_30;
      2'd2:    ua_o = ua_15;
      default: ua_o = ua_low;
    endcase
  end

  assign wanted_o = &scale_i ? low_selected : !(&row_i);

endmodule

`default_nettype wire
