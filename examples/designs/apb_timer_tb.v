// An APB master that reads and writes random registers. Most reload values are small, so that the
// timer expires often. Checks the error answer, and that CTRL and RELOAD read back.
`timescale 1ns/1ns
module apb_timer_tb;
  `include "harness.vh"

  reg psel = 0, penable = 0, pwrite = 0;
  reg [3:0] paddr = 0;
  reg [7:0] pwdata = 0;
  wire [7:0] prdata;
  wire pready, pslverr, irq;

  apb_timer dut(.*);

  reg [3:0] address;
  always @(posedge clk)
    if (!rst) begin
      if (psel && !penable) penable <= 1;
      else if (!psel || pready) begin
        penable <= 0;
        psel <= 0;
        if (chance(60)) begin
          address = 4 * below(4);
          psel <= 1;
          paddr <= address;
          pwrite <= chance(50);
          pwdata <= below(address == 4 && chance(80) ? 16 : 256);
        end
      end
    end

  reg [7:0] ctrl = 0, reload = 0;
  always @(posedge clk)
    if (!rst && psel && penable && pready) begin
      check(pslverr == (pwrite && paddr == 8), "wrong error answer");
      if (pwrite && paddr == 0) ctrl = pwdata & 3;
      if (pwrite && paddr == 4) reload = pwdata;
      if (!pwrite && paddr == 0) check(prdata == ctrl, "wrong CTRL");
      if (!pwrite && paddr == 4) check(prdata == reload, "wrong RELOAD");
    end
endmodule
