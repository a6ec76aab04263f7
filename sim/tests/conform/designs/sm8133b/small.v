// SM8133B as a CPLD user writes it: no system clock (SCK shifts, EN's fall
// writes), initial values for power-on, the pins in one bus, no timescale, and
// the currents in a $readmemh table. No soft start and no protections.
// Choices: the test modes (7H-DH, FH) do nothing; RESETB in mid-frame restarts
// the bit count; the LDO follows its bit at once.
module backlight (
    input  [3:0]   pins,  // RESETB, EN, SCK, SDA
    output [125:0] ua,
    output         ldo
);
  wire resetb = pins[3], en = pins[2], sck = pins[1], sda = pins[0];

  reg [7:0] word = 0;
  reg [3:0] count = 0;
  wire idle = !en || !resetb;

  always @(posedge sck or posedge idle)
    if (idle) count <= 0;
    else if (count != 8) count <= count + 1;

  always @(posedge sck)
    if (count < 8) word <= {word[6:0], sda};

  reg [3:0] group = 0, dim_a = 0, dim_b = 0, dim_f = 0, on = 0, half = 0;

  always @(negedge en or negedge resetb)
    if (!resetb) {group, dim_a, dim_b, dim_f, on, half} <= 0;
    else if (count >= 8)
      case (word[7:4])
        4'h0, 4'hE: {on, half, group, dim_a, dim_b, dim_f} <= 0;
        4'h1: group <= word[3:0];
        4'h2: dim_a <= word[3:0];
        4'h3: dim_b <= word[3:0];
        4'h4: dim_f <= word[3:0];
        4'h5: on <= word[3:0];
        4'h6: half <= word[3:0];
      endcase

  reg [17:0] rom[0:63];  // the address is {flash, half range, dimming}
  initial $readmemh("sim/tests/conform/designs/sm8133b/currents.hex", rom);

  wire [17:0] a = on[3] ? rom[{1'b0, half[3], dim_a}] : 0;
  wire [17:0] b = on[2] ? rom[{1'b0, half[2], dim_b}] : 0;
  wire [17:0] f = on[1] ? rom[{1'b1, half[1], dim_f}] : 0;

  assign ua = {f, group[0] ? b : a, group[1] ? b : a, group[2] ? b : a, group[3] ? b : a, a, a};
  assign ldo = on[0];
endmodule
