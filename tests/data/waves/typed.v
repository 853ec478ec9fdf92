module t; reg clk = 0; reg [1:0] state = 0; integer n = 1; real temp = 36.0;
always #5 clk = ~clk;
always @(posedge clk) begin state <= state + 1; n <= n - 1; temp <= temp + 0.25; end
initial begin $dumpfile("typed.fst"); $dumpvars(0, t); #40 $finish; end
endmodule
