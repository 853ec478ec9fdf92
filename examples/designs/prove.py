#!/usr/bin/env python3
"""Mines the rules of four designs from passing runs, and proves them on the designs.

Usage: prove.py GR1MINE [--keep FOLDER] [--only DESIGN]

Needs Icarus Verilog and Yosys with yosys-abc. Prints a Markdown table, and the false guarantees on
standard error. Exits with 1 if fewer than 95% of all guarantees are proven at first, or if a design
still has a false one after five rounds of mining again with the counterexamples. Exits with 2 if
a tool fails, a proof is not decided, or the assumptions are too strong for a proof to mean anything.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
SAMPLING = ["--clock", "clk", "--reset", "rst"]
TARGET_PERCENT = 95
ROUNDS = 5
PROOF_SECONDS = 120

Spec = dict[str, Any]


@dataclass(frozen=True)
class Design:
    """The module in NAME.v, with its testbench in NAME_tb.v."""

    name: str
    inputs: str
    outputs: str
    registers: str
    # A guarantee that takes several cycles to break. Assumptions that cut runs short would let it be proven.
    false_guarantee: str


DESIGNS = [
    Design(
        "fifo",
        inputs="push,wdata,pop,flush",
        outputs="rdata,rvalid,level,full,almost_full,empty",
        registers="wptr,rptr",
        false_guarantee="!(full & pop & rptr == 7)",
    ),
    Design(
        "arbiter",
        inputs="req",
        outputs="grant,owner,busy",
        registers="state,held",
        false_guarantee="!(req == 15 & state == 2 & held == 7)",
    ),
    Design(
        "uart_tx",
        inputs="valid,data,with_parity",
        outputs="ready,tx",
        registers="state,baud,index,shift,parity,send_parity",
        false_guarantee="!(valid & ready & parity & send_parity)",
    ),
    Design(
        "apb_timer",
        inputs="psel,penable,pwrite,paddr,pwdata",
        outputs="prdata,pready,pslverr,irq",
        registers="ctrl,reload,count,expired,fetched",
        false_guarantee="!(irq & pslverr & prdata == 9)",
    ),
]


@dataclass(frozen=True)
class Rule:
    side: str
    kind: str
    formula: str


@dataclass(frozen=True)
class Round:
    """What became of the rules of one specification."""

    assumptions: int
    guarantees: int
    proven: int
    broken_by_fresh_runs: Counter[str]  # by side


def count(spec: Spec, side: str) -> int:
    return sum(len(formulas) for formulas in spec[side].values())


def with_guarantees(spec: Spec, init: list[str], safety: list[str]) -> Spec:
    """The signals and assumptions of `spec`, with other guarantees."""
    kept = {key: spec[key] for key in ("format", "env", "sys", "assume")}
    return kept | {"guarantee": {"init": init, "safety": safety, "justice": []}}


def declarations(columns: list[str]) -> list[str]:
    """`[7:0] data` for the columns `data[0]` to `data[7]`."""
    widths = Counter(column.partition("[")[0] for column in columns)
    return [f"[{width - 1}:0] {name}" if width > 1 else name for name, width in widths.items()]


class Bench:
    """Runs the tools for one design, in a folder of its own."""

    def __init__(self, binary: Path, design: Design, folder: Path) -> None:
        self.binary = str(binary)
        self.design = design
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def run(self, *command: str, codes: tuple[int, ...] = (0,)) -> str:
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode not in codes:
            raise RuntimeError(f"{' '.join(command)}\n{done.stdout}{done.stderr}")
        return done.stdout

    def simulate(self, seeds: range, cycles: int) -> list[str]:
        """Dumps one run for each seed. A run that fails its testbench is an error."""
        sources = [str(HERE / f"{self.design.name}{ending}") for ending in ("_tb.v", ".v")]
        self.run("iverilog", "-g2012", "-I", str(HERE), "-o", "sim", *sources)
        dumps = [f"seed{seed}.vcd" for seed in seeds]
        for seed, dump in zip(seeds, dumps):
            self.run("vvp", "-n", "sim", f"+seed={seed}", f"+cycles={cycles}", f"+vcd={dump}")
        return dumps

    def mine(self, dumps: list[str], file: str) -> Spec:
        design = self.design
        split = ["--env", design.inputs, "--sys", f"{design.outputs},{design.registers}"]
        self.run(self.binary, "mine", "--good", *dumps, *SAMPLING, *split, "-o", file)
        spec: Spec = json.loads((self.folder / file).read_text())
        if spec["guarantee"]["justice"] or not count(spec, "guarantee"):
            raise RuntimeError(f"{file} has no guarantee, or a goal, which a monitor cannot judge")
        if spec["vacuous"]:
            raise RuntimeError(f"{file} is vacuous")
        return spec

    def broken(self, spec: Spec, dumps: list[str]) -> set[Rule]:
        """The rules that any of these runs breaks."""
        (self.folder / "checked.json").write_text(json.dumps(spec))
        check = ["check", "--rules", "checked.json", "--good", *dumps, *SAMPLING, "--format", "json"]
        rules = json.loads(self.run(self.binary, *check, codes=(0, 1)))["rules"]
        return {Rule(rule["side"], rule["kind"], rule["formula"]) for rule in rules if rule["broken"]}

    def write_model(self, spec: Spec) -> None:
        """Joins the design and the monitor of `spec` into proof.il and proof.aig."""
        name = self.design.name
        (self.folder / "monitored.json").write_text(json.dumps(spec))
        self.run(self.binary, "convert", "monitored.json", "-o", "monitor.v")
        ports = "".join(f", input {signal}" for signal in declarations(spec["env"]))
        wires = "".join(f"  (* keep *) wire {signal};\n" for signal in declarations(spec["sys"]))
        # The first cycle is a reset. Before it, the registers of the design hold anything.
        (self.folder / "proof.v").write_text(
            f"module proof(input clk{ports});\n"
            "  reg rst = 1;\n"
            "  always @(posedge clk) rst <= 0;\n"
            f"{wires}"
            "  wire broken, assumption_broken;\n"
            f"  {name} dut(.*);\n"
            "  mined_rules rules(.*);\n"
            "endmodule\n"
        )
        registers = " ".join(f"{name}/w:{register}" for register in self.design.registers.split(","))
        script = f"""
            read_verilog "{HERE / name}.v"; proc; expose {registers}
            read_verilog -formal -sv monitor.v proof.v
            prep -flatten -top proof; memory_map; opt_clean; write_rtlil proof.il
            techmap; opt -fast -nodffe -nosdff; dffunmap; setundef -anyseq; aigmap; opt_clean
            write_aiger -zinit -map proof.map proof.aig"""
        self.run("yosys", "-q", "-p", script)

    def replay(self, dump: str) -> None:
        """Turns ABC's counterexample into a dump."""
        # The replay has a clock edge only between two steps, so the last step needs one after it.
        steps = (self.folder / "proof.aiw").read_text().replace("# DONE", "").split()
        (self.folder / "replay.aiw").write_text("\n".join([*steps, steps[-1], ""]))
        # ABC drops latches that do not matter, so only its inputs are read. They include the first state.
        entries = (self.folder / "proof.map").read_text().splitlines(keepends=True)
        (self.folder / "replay.map").write_text("".join(e for e in entries if e.startswith(("input", "init"))))
        self.run("yosys", "-q", "-p", f"read_rtlil proof.il; sim -clock clk -r replay.aiw -map replay.map -vcd {dump}")

    def refute(self, spec: Spec, dump: str) -> set[Rule]:
        """Some false guarantees of `spec`, with a run that breaks them in `dump`; none if all are proven."""
        self.write_model(spec)
        # `fold` makes the assumptions part of the property.
        script = f"read proof.aig; fold; strash; pdr -T {PROOF_SECONDS}; write_cex -a proof.aiw"
        log = self.run("yosys-abc", "-c", script)
        if "Property proved" in log:
            return set()
        if "was asserted" not in log:
            raise RuntimeError(f"the proof was not decided\n{log}")
        self.replay(dump)
        rules = self.broken(spec, [dump])
        if {rule.side for rule in rules} != {"guarantee"}:
            raise RuntimeError(f"the monitor and `check` disagree on {dump}, which breaks {rules}")
        return rules

    def prove(self, spec: Spec, number: int, fresh: list[str]) -> tuple[Round, list[str]]:
        """Drops refuted guarantees until the rest is proven. Also returns the counterexamples."""
        if not self.refute(with_guarantees(spec, [], [self.design.false_guarantee]), "false.vcd"):
            raise RuntimeError(f"the assumptions are so strong that {self.design.false_guarantee} is proven")
        left = with_guarantees(spec, list(spec["guarantee"]["init"]), list(spec["guarantee"]["safety"]))
        label = f"{self.design.name}, round {number}"
        dumps: list[str] = []
        while rules := self.refute(left, dump := f"round{number}-counterexample{len(dumps)}.vcd"):
            dumps.append(dump)
            for rule in sorted(rules, key=lambda rule: rule.formula):
                print(f"{label}: false: {rule.formula}", file=sys.stderr)
                left["guarantee"][rule.kind].remove(rule.formula)
        broken = sorted(self.broken(spec, fresh), key=lambda rule: rule.formula)
        for rule in broken:
            print(f"{label}: a fresh run breaks: {rule.side} {rule.formula}", file=sys.stderr)
        sides = Counter(rule.side for rule in broken)
        return Round(count(spec, "assume"), count(spec, "guarantee"), count(left, "guarantee"), sides), dumps

    def measure(self) -> list[Round]:
        """The first proof, and one more for each round of mining again."""
        dumps = self.simulate(range(1, 11), 2000)
        fresh = self.simulate(range(101, 111), 5000)
        rounds: list[Round] = []
        for number in range(ROUNDS + 1):
            outcome, counterexamples = self.prove(self.mine(dumps, f"round{number}.json"), number, fresh)
            rounds.append(outcome)
            if not counterexamples:
                break
            dumps += counterexamples
        return rounds


def report(results: dict[str, list[Round]]) -> bool:
    """Prints the table, and says whether the target is met."""
    print(
        "| design | assumptions | guarantees | proven at first | rounds | proven at last "
        "| broken by fresh runs, at first | at last |"
    )
    print("|---" * 8 + "|")
    for name, rounds in results.items():
        first, last = rounds[0], rounds[-1]
        fresh = [outcome.broken_by_fresh_runs for outcome in (first, last)]
        print(
            f"| `{name}` | {first.assumptions} | {first.guarantees} | {first.proven} | {len(rounds) - 1} "
            f"| {last.proven} of {last.guarantees} |",
            *(f"{sides['assume']} + {sides['guarantee']} |" for sides in fresh),
        )
    proven = sum(rounds[0].proven for rounds in results.values())
    mined = sum(rounds[0].guarantees for rounds in results.values())
    settled = all(rounds[-1].proven == rounds[-1].guarantees for rounds in results.values())
    met = settled and 100 * proven >= TARGET_PERCENT * mined
    print(f"\n{proven} of {mined} guarantees ({proven / mined:.1%}) are proven at first.", end=" ")
    print(f"The target is {'met' if met else 'missed'}.")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description="Proves mined rules on four designs.")
    parser.add_argument("binary", type=Path, help="the path of gr1mine")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the dumps and the rules here")
    parser.add_argument("--only", choices=[design.name for design in DESIGNS], help="just this design")
    arguments = parser.parse_args()
    results: dict[str, list[Round]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for design in DESIGNS:
            if arguments.only in (None, design.name):
                folder = (arguments.keep or Path(scratch)) / design.name
                try:
                    results[design.name] = Bench(arguments.binary.resolve(), design, folder).measure()
                except (RuntimeError, OSError) as error:
                    print(f"error: {design.name}: {error}", file=sys.stderr)
                    return 2
    return 0 if report(results) else 1


if __name__ == "__main__":
    sys.exit(main())
