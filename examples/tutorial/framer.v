// Passes on the bytes of a packet, and appends their exclusive or as a checksum. On both sides, a
// byte moves in a cycle in which valid and ready are 1. `stuck` warns that one has waited 15 cycles.
module framer(
  input            clk,
  input            rst,
  input            in_valid,
  input      [7:0] in_data,
  input            in_last,
  output           in_ready,
  output           out_valid,
  output reg [7:0] out_data,
  input            out_ready,
  output           stuck
);
  localparam IDLE = 0, BYTE = 1, LAST = 2, CHECKSUM = 3;  // what `out_data` holds
  reg [1:0] state;
  reg [7:0] sum;
  reg [3:0] waited;

  assign in_ready = state == IDLE;
  assign stuck = waited == 15;
`ifdef BUG
  // Every byte still arrives, unless the receiver waits for valid before it gets ready.
  assign out_valid = state == CHECKSUM ? out_ready : state != IDLE;
`else
  assign out_valid = state != IDLE;
`endif

  always @(posedge clk)
    if (rst) begin
      state <= IDLE;
      out_data <= 0;
      sum <= 0;
    end else case (state)
      IDLE:
        if (in_valid) begin
          state <= in_last ? LAST : BYTE;
          out_data <= in_data;
          sum <= sum ^ in_data;
        end
      LAST:
        if (out_ready) begin
          state <= CHECKSUM;
          out_data <= sum;
          sum <= 0;
        end
      default: if (out_ready) state <= IDLE;
    endcase

  always @(posedge clk)
    if (rst || !out_valid || out_ready) waited <= 0;
    else if (!stuck) waited <= waited + 1;
endmodule
