// A round-robin arbiter of four masters. The owner keeps the bus until it drops its request, or
// until it has had eight cycles and another master waits. The bus then rests for a cycle.
module arbiter(
  input            clk,
  input            rst,
  input      [3:0] req,
  output reg [3:0] grant,
  output reg [1:0] owner,
  output           busy
);
  localparam IDLE = 0, OWNED = 1, TURNAROUND = 2;
  reg [1:0] state;
  reg [2:0] held;  // cycles of this ownership, up to 7

  // The first master that asks, counting on from the last owner.
  wire [1:0] first = owner + 2'd1, second = owner + 2'd2, third = owner + 2'd3;
  wire [1:0] winner = req[first] ? first : req[second] ? second : req[third] ? third : owner;
  wire preempt = held == 7 && (req & ~grant) != 0;

  assign busy = state != IDLE;

  always @(posedge clk)
    if (rst) begin
      state <= IDLE;
      grant <= 0;
      owner <= 3;
      held <= 0;
    end else case (state)
      IDLE:
        if (req != 0) begin
          state <= OWNED;
          grant <= 4'b1 << winner;
          owner <= winner;
          held <= 0;
        end
      OWNED:
        if (!req[owner] || preempt) begin
          state <= TURNAROUND;
          grant <= 0;
        end else if (held != 7) held <= held + 1;
      default: state <= IDLE;
    endcase
endmodule
