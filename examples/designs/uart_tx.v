// A serial transmitter: a start bit, eight data bits from the lowest, an even parity bit if it was
// asked for, and a stop bit. Each bit lasts four cycles.
module uart_tx(
  input       clk,
  input       rst,
  input       valid,
  input [7:0] data,
  input       with_parity,
  output      ready,
  output reg  tx
);
  localparam IDLE = 0, START = 1, DATA = 2, PARITY = 3, STOP = 4;
  reg [2:0] state;
  reg [1:0] baud;   // cycles of this bit
  reg [2:0] index;  // the data bit on the line
  reg [7:0] shift;  // the bits still to send
  reg parity, send_parity;

  assign ready = state == IDLE;

  always @(posedge clk)
    if (rst) begin
      state <= IDLE;
      tx <= 1;
      baud <= 0;
      index <= 0;
      shift <= 0;
      parity <= 0;
      send_parity <= 0;
    end else if (state == IDLE) begin
      if (valid) begin
        state <= START;
        tx <= 0;
        shift <= data;
        parity <= ^data;
        send_parity <= with_parity;
      end
    end else begin
      baud <= baud + 1;
      if (baud == 3)
        case (state)
          START: begin
            state <= DATA;
            {shift, tx} <= {1'b0, shift};
          end
          DATA: begin
            index <= index + 1;
            if (index != 7) {shift, tx} <= {1'b0, shift};
            else if (send_parity) {state, tx} <= {PARITY[2:0], parity};
            else {state, tx} <= {STOP[2:0], 1'b1};
          end
          PARITY: begin
            state <= STOP;
            tx <= 1;
          end
          default: state <= IDLE;
        endcase
    end
endmodule
