// What every testbench shares: clock, reset, random numbers and the dump.
// Plusargs: +seed=N, +cycles=N and +vcd=FILE.
reg clk = 0, rst = 1;
integer seed = 1, cycles = 2000;
reg [8*256-1:0] file;

always #5 clk = !clk;

// A number from 0 to n - 1.
function integer below(input integer n);
  below = ($random(seed) >> 8) % n;
endfunction

function chance(input integer percent);
  chance = below(100) < percent;
endfunction

// Ends the run with a failure unless `ok` is 1.
task check(input ok, input [8*32-1:0] what);
  if (ok !== 1) $fatal(1, "%0s", what);
endtask

initial begin
  if ($value$plusargs("seed=%d", seed)) seed = seed * 7919;
  if ($value$plusargs("cycles=%d", cycles)) ;
  if ($value$plusargs("vcd=%s", file)) begin
    $dumpfile(file);
    $dumpvars(0, dut);
  end
  repeat (2) @(posedge clk);
  rst <= 0;
  repeat (cycles) @(posedge clk);
  #1 $finish(0);
end
