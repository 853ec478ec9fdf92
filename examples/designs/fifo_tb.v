// Pushes and pops at rates that change now and then, and checks the bytes against a queue.
`timescale 1ns/1ns
module fifo_tb;
  `include "harness.vh"

  reg want_push = 0, want_pop = 0, flush = 0;
  reg [7:0] wdata = 0;
  wire [7:0] rdata;
  wire [3:0] level;
  wire rvalid, full, almost_full, empty;
  wire push = want_push && !full, pop = want_pop && !empty;

  fifo dut(.*);

  integer push_rate = 50, pop_rate = 50;
  always @(posedge clk) begin
    if (chance(2)) begin
      push_rate = 10 + below(81);
      pop_rate = 10 + below(81);
    end
    want_push <= chance(push_rate);
    want_pop <= chance(pop_rate);
    flush <= chance(1);
    wdata <= below(256);
  end

  reg [7:0] queue [$];
  reg [7:0] expected;
  always @(posedge clk)
    if (!rst) begin
      check(level == queue.size(), "wrong level");
      if (rvalid) check(rdata == expected, "wrong byte");
      if (pop) expected = queue.pop_front();
      if (push) queue.push_back(wdata);
      if (flush) queue.delete();
    end
endmodule
