// The bring-up design: a chip's host controller and core, run from a PC through a UART.
//
// Only the cores that need it run on clk_i. All else runs at half that rate, which a small FPGA
// meets with ease. No synchroniser is needed on the way in, as a core's inputs are asynchronous.
`default_nettype none

module led_bringup #(
    parameter int CLK_HZ = 40_500_000
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire  uart_rx_i,
    output logic uart_tx_o,

    input  wire  [3:0] header_i,
    output logic [3:0] header_o,
    output logic [3:0] header_enable_o,

    output logic [7:0] lamp_o
);

  localparam int HalfHz = CLK_HZ / 2;
  localparam int HalfBitCycles = (HalfHz + led_bringup_pkg::Baud) / (2 * led_bringup_pkg::Baud);
  localparam int ArgumentBits = 8 * led_bringup_pkg::ArgumentBytes;
  localparam int PayloadBits = 8 * led_bringup_pkg::PayloadBytes;

  localparam logic [7:0] OpIdentify = 8'd0;
  localparam logic [7:0] OpRead = 8'd1;
  localparam logic [7:0] OpSelect = 8'd2;
  localparam logic [7:0] OpCommand = 8'd3;
  localparam logic [7:0] OpInject = 8'd4;

  localparam logic [1:0] ModeIdle = 2'd0;
  localparam logic [1:0] ModeHost = 2'd1;
  localparam logic [1:0] ModeStandIn = 2'd2;
  localparam logic [1:0] ModeSelfTest = 2'd3;

  // The build constrains these two by name.
  (* keep *) logic half_clk;
  // One chip's clock pin is another's data pin.
  /* verilator lint_off SYNCASYNCNET */
  (* keep *) logic [3:0] core_pins;
  /* verilator lint_on SYNCASYNCNET */

  logic half_rst_n, requested, reply_ready, fresh, allowed, cmd_ready;
  logic select_q, command_q, inject_q, refused_q;
  // The reply waits until the request has had its effect.
  logic [2:0] answer_q;
  logic [1:0] mode_q;
  logic [3:0] slot_q, slots, host_pins, used_pins;
  logic [7:0] number, number_q, operation;
  logic [143:0] led_ua;
  logic [ArgumentBits-1:0] argument, faults_q;
  logic [PayloadBits-1:0] identity, state;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) half_clk <= 1'b0;
    else half_clk <= !half_clk;
  end

  led_sync u_reset (.clk_i(half_clk), .rst_ni, .async_i(1'b1), .sync_o(half_rst_n));

  led_request #(.CLK_HZ(HalfHz), .HALF_BIT_CYCLES(HalfBitCycles)) u_request (
      .clk_i      (half_clk),
      .rst_ni     (half_rst_n),
      .rx_i       (uart_rx_i),
      .valid_o    (requested),
      .number_o   (number),
      .operation_o(operation),
      .argument_o (argument)
  );

  // A request with the last one's number is a retry: it is answered, but not carried out again.
  assign fresh = requested && reply_ready && number != number_q;

  always_comb begin
    case (operation)
      OpIdentify, OpRead, OpInject: allowed = 1'b1;
      OpSelect: allowed = argument[7:6] == '0 && argument[3:0] < slots;
      OpCommand: allowed = cmd_ready && (mode_q == ModeHost || mode_q == ModeSelfTest);
      default: allowed = 1'b0;
    endcase
  end

  always_ff @(posedge half_clk or negedge half_rst_n) begin
    if (!half_rst_n) begin
      {answer_q, select_q, command_q, inject_q, refused_q, number_q} <= '0;
      {mode_q, slot_q, faults_q, header_o, header_enable_o} <= '0;
    end else begin
      answer_q  <= {answer_q[1:0], requested && reply_ready};
      select_q  <= fresh && allowed && operation == OpSelect;
      command_q <= fresh && allowed && operation == OpCommand;
      inject_q  <= fresh && operation == OpInject;
      if (fresh) {number_q, refused_q} <= {number, !allowed};

      if (select_q) {mode_q, slot_q, faults_q} <= {argument[5:0], ArgumentBits'(0)};
      if (inject_q) faults_q <= argument;

      header_o        <= host_pins;
      header_enable_o <= mode_q == ModeHost ? used_pins : '0;
    end
  end

  // In host mode the core follows what the real chip is sent.
  assign core_pins = mode_q == ModeStandIn ? header_i : header_o;

  // Written for each build, with the chips that it fits.
  led_slots u_slots (
      .clk_i,
      .half_clk_i (half_clk),
      .rst_ni     (half_rst_n),
      .run_i      (mode_q != ModeIdle && !select_q),
      .slot_i     (slot_q),
      .cmd_valid_i(command_q),
      .cmd_ready_o(cmd_ready),
      .cmd_i      (argument),
      .host_pins_o(host_pins),
      .used_pins_o(used_pins),
      .core_pins_i(core_pins),
      .faults_i   (faults_q),
      .led_ua_o   (led_ua),
      .state_o    (state),
      .slots_o    (slots),
      .identity_o (identity)
  );

  led_reply #(.BIT_CYCLES(2 * HalfBitCycles)) u_reply (
      .clk_i    (half_clk),
      .rst_ni   (half_rst_n),
      .valid_i  (answer_q[2]),
      .ready_o  (reply_ready),
      .number_i (number_q),
      .status_i ({refused_q, cmd_ready, mode_q, slot_q}),
      .payload_i(operation == OpIdentify ? identity : state),
      .tx_o     (uart_tx_o)
  );

  led_lamps u_lamps (.clk_i(half_clk), .rst_ni(half_rst_n), .led_ua_i(led_ua), .lamp_o);

endmodule

`default_nettype wire
