// AP3156 Instruction & Data Table: what each sequence does to the registers.
`default_nettype none

module ap3156_registers (
    input wire clk_i,
    input wire rst_ni,

    // From led_burst.
    input wire [5:0] edges_i,
    input wire       latch_i,
    input wire       off_i,

    // The instruction that waits for its data, or 0.
    output logic [ 4:0] instruction_o,
    // Instruction 8, decoded before its register so that the pump sees no glitch.
    output logic [10:0] khz_o,
    // The data of instruction 9.
    output logic [ 1:0] mode_o,
    // Five bits a channel, CH1 lowest. Level 32 is held as 0.
    output logic [29:0] level_o,
    // For one cycle: a current is being written, and the mode is changing.
    output logic        written_o,
    output logic        switching_o
);

  localparam logic [4:0] SetFrequency = 5'd8;
  localparam logic [4:0] SetMode = 5'd9;
  localparam logic [5:0] SoftReset = 6'd33;
  localparam logic [10:0] DefaultKhz = 11'd1000;
  localparam logic [1:0] Mode20Ma = 2'd1;

  logic [5:0] group;
  logic takes_data, is_choice, is_level, soft_reset, set_frequency, set_mode, set_level, moves;

  always_comb begin
    case (instruction_o)
      5'd10:   group = 6'b111111;
      5'd11:   group = 6'b000111;
      5'd12:   group = 6'b111000;
      5'd13:   group = 6'b001111;
      5'd14:   group = 6'b110000;
      5'd15:   group = 6'b011111;
      5'd16:   group = 6'b100000;
      5'd17:   group = 6'b010000;
      5'd18:   group = 6'b001000;
      5'd19:   group = 6'b000100;
      5'd20:   group = 6'b000010;
      5'd21:   group = 6'b000001;
      default: group = '0;
    endcase
  end

  // Only the high that wakes the chip ends a sequence of no edges, and no instruction waits then.
  assign takes_data    = edges_i >= 6'd4 && edges_i <= 6'd21;
  assign is_choice     = edges_i <= 6'd3;
  assign is_level      = mode_o[0] ? edges_i <= 6'd32 : edges_i <= 6'd5;

  assign soft_reset    = latch_i && edges_i == SoftReset;
  assign set_frequency = latch_i && instruction_o == SetFrequency && is_choice;
  assign set_mode      = latch_i && instruction_o == SetMode && is_choice;
  assign set_level     = latch_i && is_level;

  assign written_o     = soft_reset || set_mode || (set_level && group != '0);
  assign switching_o   = set_mode && edges_i[1:0] != mode_o;
  assign moves         = latch_i || off_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {instruction_o, khz_o, mode_o, level_o} <= {5'd0, DefaultKhz, Mode20Ma, 30'd0};
    end else if (moves) begin
      if (off_i || soft_reset) begin
        {instruction_o, khz_o, mode_o, level_o} <= {5'd0, DefaultKhz, Mode20Ma, 30'd0};
      end else begin
        instruction_o <= instruction_o == '0 && takes_data ? edges_i[4:0] : '0;
        if (set_frequency) khz_o <= !edges_i[1] ? 11'd500 : edges_i[0] ? 11'd2000 : 11'd1000;
        if (set_mode) mode_o <= edges_i[1:0];
        if (set_level) for (int n = 0; n < 6; n++) if (group[n]) level_o[5*n+:5] <= edges_i[4:0];
      end
    end
  end

endmodule

`default_nettype wire
