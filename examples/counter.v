// The source of counter.vcd: `iverilog -o sim counter.v && vvp sim`.
module counter;
  reg clk = 0, rst = 1, up = 0, clear = 0;
  reg [3:0] count = 0;

  always #1 clk = !clk;
  always @(posedge clk) begin
    if (rst || clear) count <= 0;
    else if (up) count <= count + 1;
    rst <= 0;
    up <= $random % 4 != 0;
    clear <= $random % 12 == 0;
  end

  initial begin
    $dumpfile("counter.vcd");
    $dumpvars;
    #1200 $finish;
  end
endmodule
