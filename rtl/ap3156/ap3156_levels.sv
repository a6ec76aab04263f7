// AP3156 current tables, for one sink.
`default_nettype none

module ap3156_levels (
    // The data of instruction 9: 1 is the 20 mA scale, 2 Low Current Mode and 3 the 25 mA scale.
    input  wire  [ 1:0] mode_i,
    // Level 32 is held as 0.
    input  wire  [ 4:0] level_i,
    output logic [17:0] ua_o,
    // ua_o is not 0, known without waiting for the table.
    output logic        wanted_o
);

  logic [17:0] ua_20, ua_25, ua_low;
  logic wanted_low;

  // Constant Current Programming Levels.
  always_comb begin
    case (level_i)
      5'd1:    {ua_20, ua_25} = {18'd20_000, 18'd25_000};
      5'd2:    {ua_20, ua_25} = {18'd18_900, 18'd23_600};
      5'd3:    {ua_20, ua_25} = {18'd17_800, 18'd22_300};
      5'd4:    {ua_20, ua_25} = {18'd16_800, 18'd21_000};
      5'd5:    {ua_20, ua_25} = {18'd15_900, 18'd19_900};
      5'd6:    {ua_20, ua_25} = {18'd15_000, 18'd18_700};
      5'd7:    {ua_20, ua_25} = {18'd14_200, 18'd17_700};
      5'd8:    {ua_20, ua_25} = {18'd13_400, 18'd16_700};
      5'd9:    {ua_20, ua_25} = {18'd12_600, 18'd15_800};
      5'd10:   {ua_20, ua_25} = {18'd11_900, 18'd14_900};
      5'd11:   {ua_20, ua_25} = {18'd11_200, 18'd14_100};
      5'd12:   {ua_20, ua_25} = {18'd10_600, 18'd13_300};
      5'd13:   {ua_20, ua_25} = {18'd10_000, 18'd12_500};
      5'd14:   {ua_20, ua_25} = {18'd9_500, 18'd11_800};
      5'd15:   {ua_20, ua_25} = {18'd8_900, 18'd11_200};
      5'd16:   {ua_20, ua_25} = {18'd8_400, 18'd10_500};
      5'd17:   {ua_20, ua_25} = {18'd8_000, 18'd10_000};
      5'd18:   {ua_20, ua_25} = {18'd7_500, 18'd9_400};
      5'd19:   {ua_20, ua_25} = {18'd7_100, 18'd8_900};
      5'd20:   {ua_20, ua_25} = {18'd6_700, 18'd8_400};
      5'd21:   {ua_20, ua_25} = {18'd6_300, 18'd7_900};
      5'd22:   {ua_20, ua_25} = {18'd6_000, 18'd7_500};
      5'd23:   {ua_20, ua_25} = {18'd5_600, 18'd7_000};
      5'd24:   {ua_20, ua_25} = {18'd5_300, 18'd6_700};
      5'd25:   {ua_20, ua_25} = {18'd5_000, 18'd6_300};
      5'd26:   {ua_20, ua_25} = {18'd4_700, 18'd5_900};
      5'd27:   {ua_20, ua_25} = {18'd4_500, 18'd5_600};
      5'd28:   {ua_20, ua_25} = {18'd4_200, 18'd5_300};
      5'd29:   {ua_20, ua_25} = {18'd4_000, 18'd5_000};
      5'd30:   {ua_20, ua_25} = {18'd3_800, 18'd4_700};
      5'd31:   {ua_20, ua_25} = {18'd3_600, 18'd4_400};
      default: {ua_20, ua_25} = '0;
    endcase
  end

  // Low Current Programming Levels. Assumed: a level above 5, stored in another mode, gives 0.
  always_comb begin
    case (level_i)
      5'd1:    {wanted_low, ua_low} = {1'b1, 18'd2_000};
      5'd2:    {wanted_low, ua_low} = {1'b1, 18'd1_000};
      5'd3:    {wanted_low, ua_low} = {1'b1, 18'd500};
      5'd4:    {wanted_low, ua_low} = {1'b1, 18'd50};
      default: {wanted_low, ua_low} = '0;
    endcase
  end

  assign ua_o     = !mode_i[0] ? ua_low : mode_i[1] ? ua_25 : ua_20;
  assign wanted_o = !mode_i[0] ? wanted_low : level_i != '0;

endmodule

`default_nettype wire
