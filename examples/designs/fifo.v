// A synchronous FIFO of eight bytes. A byte is on `rdata` in the cycle after its `pop`.
// The user must not push when it is full, nor pop when it is empty.
module fifo(
  input            clk,
  input            rst,
  input            push,
  input      [7:0] wdata,
  input            pop,
  input            flush,
  output reg [7:0] rdata,
  output reg       rvalid,
  output reg [3:0] level,
  output           full,
  output           almost_full,
  output           empty
);
  reg [7:0] memory [0:7];
  reg [2:0] wptr, rptr;

  assign full = level == 8;
  assign almost_full = level >= 6;
  assign empty = level == 0;

  always @(posedge clk)
    if (push) memory[wptr] <= wdata;

  always @(posedge clk)
    if (rst) rdata <= 0;
    else if (pop) rdata <= memory[rptr];

  always @(posedge clk)
    if (rst || flush) begin
      wptr <= 0;
      rptr <= 0;
      level <= 0;
      rvalid <= 0;
    end else begin
      if (push) wptr <= wptr + 1;
      if (pop) rptr <= rptr + 1;
      if (push && !pop) level <= level + 1;
      if (pop && !push) level <= level - 1;
      rvalid <= pop;
    end
endmodule
