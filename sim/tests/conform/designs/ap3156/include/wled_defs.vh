// Constants of the AP3156 in wled.v. WLED_CLK_MHZ comes from the command line.
`ifndef WLED_DEFS_VH
`define WLED_DEFS_VH

`define CYCLES(us) ((us) * `WLED_CLK_MHZ)

`define SET_FREQUENCY 6'd8
`define SET_MODE      6'd9
`define SOFT_RESET    6'd33

`define MODE_20MA 2'd1
`define MODE_LOW  2'd2
`define MODE_25MA 2'd3

// The six levels, the mode and the frequency.
`define DEFAULTS {{6{6'd32}}, `MODE_20MA, 11'd1000}

`endif
