// A timer on an APB bus. A write takes no wait state, and a read takes one.
//   0x0 CTRL    bit 0 runs the timer, bit 1 enables the interrupt
//   0x4 RELOAD  where the count starts again after 0
//   0x8 COUNT   read-only: a write is answered with an error
//   0xc STATUS  bit 0 is set when the count expires; writing 1 clears it
module apb_timer(
  input            clk,
  input            rst,
  input            psel,
  input            penable,
  input            pwrite,
  input      [3:0] paddr,
  input      [7:0] pwdata,
  output reg [7:0] prdata,
  output           pready,
  output           pslverr,
  output           irq
);
  localparam CTRL = 0, RELOAD = 1, COUNT = 2, STATUS = 3;
  reg [1:0] ctrl;
  reg [7:0] reload, count;
  reg expired;
  reg fetched;  // `prdata` holds the answer to this read

  wire [1:0] register = paddr[3:2];
  wire write = psel && penable && pwrite;
  wire fetch = psel && penable && !pwrite && !fetched;

  assign pready = write || fetched;
  assign pslverr = write && register == COUNT;
  assign irq = expired && ctrl[1];

  always @(posedge clk)
    if (rst) begin
      ctrl <= 0;
      reload <= 0;
      count <= 0;
      expired <= 0;
      fetched <= 0;
      prdata <= 0;
    end else begin
      if (write)
        case (register)
          CTRL: ctrl <= pwdata[1:0];
          RELOAD: reload <= pwdata;
          STATUS: if (pwdata[0]) expired <= 0;
          default: ;
        endcase
      if (ctrl[0]) begin
        count <= count == 0 ? reload : count - 1;
        if (count == 0) expired <= 1;
      end
      fetched <= fetch;
      if (fetch)
        case (register)
          CTRL: prdata <= {6'b0, ctrl};
          RELOAD: prdata <= reload;
          COUNT: prdata <= count;
          STATUS: prdata <= {7'b0, expired};
        endcase
    end
endmodule
