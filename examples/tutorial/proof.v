// The design beside the monitor of its rules, for a proof. The inputs are free, and the first cycle
// is a reset. `state` and `sum` are ports of the design once Yosys has exposed them.
module proof(input clk, input in_valid, input [7:0] in_data, input in_last, input out_ready);
  reg rst = 1;
  always @(posedge clk) rst <= 0;

  (* keep *) wire in_ready, out_valid, stuck;
  (* keep *) wire [7:0] out_data, sum;
  (* keep *) wire [1:0] state;
  wire broken, assumption_broken;

  framer dut(.*);
  mined_rules rules(.*);
endmodule
