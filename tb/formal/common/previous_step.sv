// For multiclock proofs: a value one step of the solver ago, whichever clocks did or did not tick.
module previous_step #(
    parameter int WIDTH = 1
) (
    input  wire [WIDTH-1:0] now_i,
    output wire [WIDTH-1:0] was_o
);

  step_flop #(.WIDTH(WIDTH)) u_flop (.D(now_i), .Q(was_o));

endmodule

// The proof script turns this into Yosys's $ff.
(* blackbox *)
module step_flop #(
    parameter int WIDTH = 1
) (
    input  wire [WIDTH-1:0] D,
    output wire [WIDTH-1:0] Q
);
endmodule
