#!/bin/sh
# Proves the guarantees of monitor.v on the design, under its assumptions, for runs of any length.
# If one is false, writes a run that breaks it to counterexample.vcd and exits with 1.
set -eu

yosys -q -p '
  read_verilog framer.v; proc; expose framer/w:state framer/w:sum
  read_verilog -formal -sv monitor.v proof.v
  prep -flatten -top proof; write_rtlil proof.il
  techmap; opt -fast -nodffe -nosdff; dffunmap; setundef -anyseq; aigmap; opt_clean
  write_aiger -zinit -map proof.map proof.aig'

# `fold` makes the assumptions part of the property.
yosys-abc -c 'read proof.aig; fold; strash; pdr; write_cex -a proof.aiw' > proof.log

if grep -q 'Property proved' proof.log; then
  echo proven
else
  grep -q 'was asserted' proof.log || { cat proof.log >&2; exit 2; }
  # The replay has a clock edge only between two steps, so the last step needs one after it.
  sed 's/# DONE//; $p' proof.aiw > replay.aiw
  # ABC drops latches that do not matter, so only its inputs are read. They include the first state.
  grep -E '^(input|init)' proof.map > replay.map
  yosys -qq -p 'read_rtlil proof.il; sim -clock clk -r replay.aiw -map replay.map -vcd counterexample.vcd'
  echo refuted
  exit 1
fi
