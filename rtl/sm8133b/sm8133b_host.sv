// Host controller for the SM8133B's 3-wire interface. NPC datasheet NC0503AE, 2005.06.
`default_nettype none

module sm8133b_host #(
    parameter int CLK_HZ = 48_000_000
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire        cmd_valid_i,
    output logic       cmd_ready_o,
    // The two halves of a frame: 5 and 8 send 58H.
    input  wire  [3:0] cmd_mode_i,
    input  wire  [3:0] cmd_data_i,

    output logic en_o,
    output logic sck_o,
    output logic sda_o,
    output logic resetb_o
);

  // AC Characteristics: half an SCK cycle is at least 1000 ns, and no other limit is longer.
  // SCK may be as slow as DC.
  localparam int StepCycles = led_host_pkg::cycles_beyond_ns(1000, CLK_HZ);
  // DC Characteristics: power-on reset takes at most 0.1 ms, and soft start at most 3 ms.
  localparam int ResetCycles = led_host_pkg::cycles_beyond_ns(100_000, CLK_HZ);
  localparam int SoftStartCycles = led_host_pkg::cycles_beyond_ns(3_000_000, CLK_HZ);

  led_host_check #(.LEGAL(CLK_HZ > 0)) u_check ();

  localparam logic [3:0] ModeLedOn = 4'h5;

  logic resets, defined, sending_q, lit_q, starts_q, waiting_q, step_over, reset_over, wait_over;
  logic [7:0] frame_q;
  // 0: EN is about to rise. 1 to 16: SCK's levels. 17: EN's hold. 18: its recovery.
  logic [4:0] step_q;

  // Mode selection: the others are the maker's test modes.
  assign resets  = cmd_mode_i == 4'h0 || cmd_mode_i == 4'hE;
  assign defined = cmd_mode_i <= 4'h6 || resets;
  assign sda_o   = frame_q[7];

  led_timeout #(.CYCLES(StepCycles), .REPEAT(1)) u_step (
      .clk_i,
      .rst_ni,
      .run_i (sending_q),
      .fire_o(step_over)
  );

  led_timeout #(.CYCLES(ResetCycles), .REPEAT(1)) u_reset (
      .clk_i,
      .rst_ni,
      .run_i (!resetb_o),
      .fire_o(reset_over)
  );

  led_timeout #(.CYCLES(SoftStartCycles), .REPEAT(1)) u_soft_start (
      .clk_i,
      .rst_ni,
      .run_i (waiting_q),
      .fire_o(wait_over)
  );

  // Reset holds RESETB low and then sends 00H, as the datasheet advises after power is applied.
  // That also clears a chip whose RESETB is wired elsewhere, and which may have taken a cut frame.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {cmd_ready_o, sending_q, lit_q, starts_q, waiting_q} <= '0;
      {en_o, sck_o, resetb_o, frame_q, step_q} <= '0;
    end else if (cmd_ready_o) begin
      step_q   <= '0;
      starts_q <= cmd_mode_i == ModeLedOn && cmd_data_i[3:1] != '0 && !lit_q;
      if (cmd_valid_i && defined) begin
        {cmd_ready_o, sending_q} <= 2'b01;
        frame_q <= {cmd_mode_i, cmd_data_i};
        if (resets || cmd_mode_i == ModeLedOn) lit_q <= !resets && cmd_data_i[3:1] != '0;
      end
    end else if (step_over) begin
      step_q <= step_q + 5'd1;
      en_o   <= !step_q[4] || step_q[1:0] == 2'd0;
      sck_o  <= !step_q[4] && step_q[0];
      if (sck_o) frame_q <= frame_q << 1;
      if (step_q[4] && step_q[1]) {sending_q, waiting_q, cmd_ready_o} <= {1'b0, starts_q, !starts_q};
    end else if (reset_over) begin
      {resetb_o, sending_q} <= 2'b11;
    end else if (wait_over) begin
      {waiting_q, cmd_ready_o} <= 2'b01;
    end
  end

endmodule

`default_nettype wire
