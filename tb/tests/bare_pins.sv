// Every chip's pins and nothing behind them: a host driver and a virtual chip meet here.
module bare_pins (
    input wire clk_i,
    input wire sth4156_en_set_i,
    input wire ap3156_sdi_i,
    input wire stp16cpc26_sclk_i, stp16cpc26_sdi_i, stp16cpc26_le_i, stp16cpc26_oe_ni,
    input wire ktd3156_pwm_i,
    input wire sm8133b_en_i, sm8133b_sck_i, sm8133b_sda_i, sm8133b_resetb_i,

    // As on a controller, whose pwm_i is not the chip's pin.
    input  wire pwm_i,
    input  wire backlight_i,
    output wire pwm_o
);

  assign pwm_o = backlight_i;

endmodule
