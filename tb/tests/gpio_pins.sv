// Pins as other people's designs have them: bits of buses, inverted, in any case, further down.
module gpio_pins (
    input  wire [ 7:0] ui_in,
    output wire [ 7:0] uo_out,
    input  wire [ 0:3] rising,
    input  wire [11:8] offset,
    input  wire [69:0] wide,
    input  wire [ 0:0] narrow,
    output wire        busy,

    input wire       EN_SET,
    input wire       Clk,
    input wire       twin, TWIN,
    input wire       Ap_Sdi, AP_SDI,
    input wire [7:0] duty_pwm_o,
    input wire       duty_pwm_i,
    input wire       led_pwm_i
);

  parameter int LEVEL = 1;

  logic words[2];
  real  volts = 0.0;
  logic later = 1'b0;

  assign uo_out = ui_in;
  assign busy   = !ui_in[0];
  // The delay makes Verilator build with coroutines, as for a bench with a clock of its own.
  initial #1 later = later || words[0] || volts > 1.0;

  gpio_pad led_pwm (.pad(ui_in[1:0]));
  gpio_bank bank (.inner(ui_in[2]));
  for (genvar n = 0; n < 2; n++) begin : lane
    gpio_pad cell_u (.pad(ui_in[4+2*n+:2]));
  end

endmodule

module gpio_pad (
    input wire [1:0] pad
);
endmodule

module gpio_bank (
    input wire inner
);
endmodule
