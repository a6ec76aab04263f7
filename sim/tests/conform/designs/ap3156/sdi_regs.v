// A small AP3156 in Verilog-2001: non-ANSI ports, a name that SystemVerilog
// reserves, initial values for a reset, the falling edge of a 27 MHz clock, one
// stage of synchroniser, loose widths and an incomplete case. Registers only.
// Where the datasheet is silent: levels start at 32; shutdown keeps the registers
// and drops a half-sent command, as do 34 edges or more; 1-3 and 22-32 take no
// data; reserved data is ignored; Low Current mode stores any level.
module sdi_regs (clk, sdi, levels, mode, khz);
  parameter T_SEP_US = 100;
  parameter T_OFF_US = 200;

  input clk;
  input sdi;
  output [35:0] levels;
  output [1:0] mode;
  output [10:0] khz;

  reg [35:0] levels = {6{6'd32}};
  reg [1:0] mode = 1;
  reg [10:0] khz = 1000;

  reg now = 0, was = 0;
  reg [12:0] timer = 0;
  reg [5:0] sequence = 0;
  reg [4:0] first = 0;
  integer ch;

  // The channels of instructions 10 to 21, CH1 in bit 0.
  wire [5:0] group = first == 10 ? 6'b111111 : first == 11 ? 6'b000111 :
                     first == 12 ? 6'b111000 : first == 13 ? 6'b001111 :
                     first == 14 ? 6'b110000 : first == 15 ? 6'b011111 :
                     first >= 16 ? 6'b100000 >> (first - 16) : 0;

  always @(negedge clk) begin
    now <= sdi;
    was <= now;
    if (now != was) timer <= 0;
    else if (timer != 8191) timer <= timer + 1;

    if (was && !now) begin
      if (sequence != 63) sequence <= sequence + 1;
    end else if (!was && timer == T_OFF_US * 27 - 4) begin
      sequence <= 0; first <= 0;
    end else if (was && timer == T_SEP_US * 27 - 4 && sequence != 0) begin
      sequence <= 0;
      first <= 0;
      if (sequence == 33) begin
        levels <= {6{6'd32}}; mode <= 1; khz <= 1000;
      end else if (first == 0) begin
        if (sequence >= 4 && sequence <= 21) first <= sequence;
      end else if (sequence <= 32) begin
        case (first)
          8: if (sequence <= 3) khz <= 250 << sequence;
          9: if (sequence <= 3) mode <= sequence;
        endcase
        for (ch = 0; ch < 6; ch = ch + 1)
          if (group[ch]) levels[6*ch+:6] <= sequence;
      end
    end
  end
endmodule
