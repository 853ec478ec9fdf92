// Each master asks until it is granted, and then stays for a random time. The load changes now and
// then. Checks that grants are exclusive and that no master starves.
`timescale 1ns/1ns
module arbiter_tb;
  `include "harness.vh"

  reg [3:0] req = 0;
  wire [3:0] grant;
  wire [1:0] owner;
  wire busy;

  arbiter dut(.*);

  integer load = 10, i;
  integer waited [0:3];
  always @(posedge clk)
    if (!rst) begin
      if (chance(1)) load = 1 + below(20);
      check((grant & (grant - 4'd1)) == 0, "two grants");
      for (i = 0; i < 4; i = i + 1) begin
        if (!req[i]) req[i] <= chance(load);
        else if (grant[i]) req[i] <= chance(75);
        waited[i] = req[i] && !grant[i] ? waited[i] + 1 : 0;
        check(waited[i] <= 40, "a master starves");
      end
    end
endmodule
