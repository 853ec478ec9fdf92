// Offers random packets for 2,000 cycles, to a receiver that is ready in three cycles of four, and
// checks the bytes that arrive. Plusargs: +seed=N and +vcd=FILE.
`timescale 1ns/1ns
module testbench;
  reg clk = 0, rst = 1, in_valid = 0, in_last = 0, out_ready = 0;
  reg [7:0] in_data = 0;
  wire in_ready, out_valid, stuck;
  wire [7:0] out_data;

  framer dut(.*);
`ifdef MONITOR
  mined_rules rules(.state(dut.state), .sum(dut.sum), .broken(), .assumption_broken(), .*);
`endif

  always #5 clk = !clk;

  // A xorshift generator, so that a seed gives the same run in every simulator.
  reg [31:0] random = 1;
  function [31:0] after(input [31:0] x);
    after = x ^ (x << 13);
    after = after ^ (after >> 17);
    after = after ^ (after << 5);
  endfunction

  always @(posedge clk) begin
    random <= after(random);
    out_ready <= random[1:0] != 0;
    if (!in_valid || in_ready) begin
      in_valid <= random[2];
      in_last <= random[4:3] == 0;
      in_data <= random[15:8];
    end
  end

  reg [7:0] expected [$];
  reg [7:0] checksum = 0, next;
  always @(posedge clk)
    if (!rst) begin
      if (in_valid && in_ready) begin
        expected.push_back(in_data);
        checksum = checksum ^ in_data;
        if (in_last) begin
          expected.push_back(checksum);
          checksum = 0;
        end
      end
      if (out_valid && out_ready) begin
        next = expected.pop_front();
        if (out_data !== next) $fatal(1, "wrong byte");
      end
    end

  reg [8*64-1:0] file;
  integer seed;
  initial begin
    if ($value$plusargs("seed=%d", seed)) random = seed * 32'h9e3779b9;
    if ($value$plusargs("vcd=%s", file)) begin
      $dumpfile(file);
      $dumpvars(0, dut);
    end
    #20 rst = 0;
    #20000 $finish;
  end
endmodule
