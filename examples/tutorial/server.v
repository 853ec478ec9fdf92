// Acknowledges a request one cycle later, unless it is stalled in that cycle.
// Each value of `bug` but 0 is a fault that shows now and then.
module server(input clk, input rst, input req, input stall, input [1:0] bug, output reg ack);
  reg [1:0] count;
  always @(posedge clk)
    if (rst) begin
      ack <= 0;
      count <= 0;
    end else begin
      count <= count + 1;
      case (count == 3 ? bug : 2'd0)
        1: ack <= 0;       // drops a request
        2: ack <= req;     // ignores the stall
        3: ack <= !stall;  // answers nobody
        default: ack <= req && !stall;
      endcase
    end
endmodule
