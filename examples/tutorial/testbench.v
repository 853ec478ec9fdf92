// Drives random inputs for 60 cycles, or until the first wrong answer, and dumps the run.
// With -DMINED it tests the module `controller` in place of the server.
`timescale 1ns/1ns
module testbench;
  reg clk = 0, rst = 1, req = 0, stall = 0, expected = 0;
  reg [1:0] bug = 0;
  wire ack;
  integer seed = 1, cycles = 0;
  reg [8*64-1:0] file = "run.vcd";

`ifdef MINED
  controller dut(.clk(clk), .rst(rst), .req(req), .stall(stall), .ack(ack));
`else
  server dut(.clk(clk), .rst(rst), .req(req), .stall(stall), .bug(bug), .ack(ack));
`endif

  always #5 clk = !clk;

  initial begin
    if ($value$plusargs("seed=%d", seed)) seed = seed * 7919;
    if ($value$plusargs("bug=%d", bug)) ;
    if ($value$plusargs("vcd=%s", file)) begin
      $dumpfile(file);
      $dumpvars(0, testbench);
    end
    #12 rst = 0;
  end

  always @(posedge clk)
    if (!rst) begin
      cycles = cycles + 1;
      {req, stall} <= $random(seed) >> 12;
      expected <= req && !stall;
      if (ack !== expected || cycles == 60) begin
        $display("%0s", ack === expected ? "pass" : "fail");
        #1 $finish(0);
      end
    end
endmodule
