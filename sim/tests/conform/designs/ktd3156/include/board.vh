// Board settings of the full KTD3156 design.
`ifndef BOARD_VH
`define BOARD_VH

// Without a define from the build, the ISET resistor gives 30 mA.
`ifndef RISET_OHM
`define RISET_OHM 35500
`endif
`define FULL_UA (1065000000 / `RISET_OHM)

`endif
