// Offers random bytes, back to back or after a pause, and holds each until it is taken.
// Checks every cycle of the line against the frame of the byte.
`timescale 1ns/1ns
module uart_tx_tb;
  `include "harness.vh"

  reg valid = 0, with_parity = 0;
  reg [7:0] data = 0;
  wire ready, tx;

  uart_tx dut(.*);

  always @(posedge clk)
    if (!rst && (!valid || ready)) begin
      valid <= chance(valid ? 30 : 3);
      data <= below(256);
      with_parity <= chance(50);
    end

  reg [10:0] frame = ~0;
  integer phase = 0;
  always @(posedge clk)
    if (!rst) begin
      check(tx == frame[0], "wrong bit");
      phase = phase + 1;
      if (phase % 4 == 0) frame = {1'b1, frame[10:1]};
      if (valid && ready) begin
        frame = {1'b1, with_parity ? ^data : 1'b1, data, 1'b0};
        phase = 0;
      end
    end
endmodule
