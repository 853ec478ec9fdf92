"""Checks the LTL and TLSF exports of history terms against Spot, which knows only the future.

Usage: terms_against_spot.py BINARY [RULES]
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import spot

INPUTS = ["a", "b"]
OUTPUTS = ["x", "y"]
# Each step of delay doubles Spot's automata.
LONGEST_DELAY = 3
# One game for so many rules, as Spot takes longer to solve one than to compare languages.
RULES_PER_GAME = 3


@dataclass
class Rule:
    """One conjunct with history terms, and the formula about the future that means the same."""

    kind: str
    text: str
    future: str


@dataclass
class Tool:
    binary: str
    folder: Path

    def run(self, *words: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([self.binary, *words], cwd=self.folder, capture_output=True, text=True)

    def write(self, assumptions: list[Rule], guarantees: list[Rule]) -> None:
        spec = {"env": INPUTS, "sys": OUTPUTS, "assume": parts(assumptions), "guarantee": parts(guarantees)}
        (self.folder / "spec.json").write_text(json.dumps(spec))

    def export(self, *flags: str) -> str:
        ran = self.run("convert", "spec.json", *flags)
        assert ran.returncode == 0, ran.stderr
        return ran.stdout


def parts(rules: list[Rule]) -> dict[str, list[str]]:
    return {kind: [rule.text for rule in rules if rule.kind == kind] for kind in ("safety", "justice")}


def conjunction(rng: random.Random, names: list[str], most: int) -> str:
    chosen = rng.sample(names, rng.randint(1, most))
    return "(" + " & ".join(rng.choice(["", "", "!"]) + name for name in chosen) + ")"


def patterns(rng: random.Random, responders: list[str]) -> list[Rule]:
    """One rule of each pattern. Its response reads only `responders`."""
    trigger = conjunction(rng, INPUTS + OUTPUTS, 2)
    other = conjunction(rng, INPUTS + OUTPUTS, 1)
    response = conjunction(rng, responders, 1)
    delay = rng.randint(1, LONGEST_DELAY)
    later = "X " * delay
    return [
        Rule("safety", f"past({trigger}, {delay}) -> {response}", f"G({trigger} -> {later}{response})"),
        Rule(
            "safety",
            f"past({trigger}, {delay}) & {other} -> X({response})",
            f"G(({trigger} & {later}{other}) -> {later}X {response})",
        ),
        Rule("safety", f"!overdue({trigger}, {response}, {delay})", f"G({trigger} -> F[0:{delay}] {response})"),
        Rule("safety", f"{response} -> once({trigger})", f"!{response} W {trigger}"),
        Rule("safety", f"fell({trigger}) -> {response}", f"G(({trigger} & X !{trigger}) -> X {response})"),
        Rule(
            "safety",
            f"rose({trigger}) -> {response}",
            f"({trigger} -> {response}) & G((!{trigger} & X {trigger}) -> X {response})",
        ),
        Rule("safety", f"since({other}, {trigger}) -> {response}", f"G({trigger} -> ({response} & X({response} W !{other})))"),
        Rule("justice", f"!pending({trigger}, {response})", f"G({trigger} -> F {response})"),
        Rule("justice", f"once({response})", f"F {response}"),
        Rule("justice", f"once({response} & past({trigger}, {delay}))", f"F({trigger} & {later}{response})"),
    ]


def auxiliary_outputs(formula: "spot.formula") -> list[str]:
    atoms = {atom.ap_name() for atom in spot.atomic_prop_collect(formula)}
    return sorted(atoms - set(INPUTS + OUTPUTS))


def projected(formula: "spot.formula") -> "spot.twa_graph":
    """The words over the plain signals that some values of the auxiliary outputs make satisfy `formula`."""
    remover = spot.remove_ap()
    for name in auxiliary_outputs(formula):
        remover.add_ap(name)
    return remover.strip(formula.translate("low"))


def has_one_extension(formula: "spot.formula") -> bool:
    """Whether no two words that satisfy `formula` differ only in the auxiliary outputs."""
    names = auxiliary_outputs(formula)

    def twin(part: "spot.formula") -> "spot.formula":
        if part.kind() == spot.op_ap and part.ap_name() in names:
            return spot.formula.ap("twin_" + part.ap_name())
        return part.map(twin)

    both = spot.product(formula.translate("low"), twin(formula).translate("low"))
    differ = " | ".join(f"({name} xor twin_{name})" for name in names) or "false"
    return not both.intersects(spot.translate(f"F({differ})"))


def future(assumptions: list[Rule], guarantees: list[Rule]) -> str:
    assumed, guaranteed = (" & ".join(f"({rule.future})" for rule in rules) or "true" for rules in (assumptions, guarantees))
    return f"({assumed}) -> ({guaranteed})"


def check_language(tool: Tool, assumptions: list[Rule], guarantees: list[Rule], counts: Counter[str]) -> None:
    tool.write(assumptions, guarantees)
    export = spot.formula(tool.export("--format", "ltl").strip())
    assert spot.are_equivalent(projected(export), spot.translate(future(assumptions, guarantees)))
    assert has_one_extension(export)
    counts["languages"] += 1
    counts["auxiliary outputs"] += len(auxiliary_outputs(export))


def check_game(tool: Tool, assumptions: list[Rule], guarantees: list[Rule], counts: Counter[str]) -> None:
    """`synth` gives Spot's verdict on the future formula, both with the terms and on their TLSF export."""
    tool.write(assumptions, guarantees)
    is_realizable = bool(spot.solve_game(spot.ltl_to_game(future(assumptions, guarantees), OUTPUTS)))
    (tool.folder / "spec.tlsf").write_text(tool.export("--format", "tlsf", "--semantics", "implication"))
    for words in (["spec.json", "--semantics", "implication"], ["spec.tlsf"]):
        ran = tool.run("synth", *words, "--format", "json")
        assert json.loads(ran.stdout or "{}").get("realizable") == is_realizable, (words, ran.stdout, ran.stderr)
    counts["realizable" if is_realizable else "unrealizable"] += 1


def check_seed(tool: Tool, seed: int, counts: Counter[str]) -> None:
    rng = random.Random(seed)
    rules = patterns(rng, INPUTS + OUTPUTS)
    assumptions = [rng.choice(patterns(rng, INPUTS))] if rng.random() < 0.3 else []
    check_language(tool, assumptions, [rules[seed % len(rules)]], counts)
    if seed % RULES_PER_GAME == 0:
        guarantees = [rng.choice(patterns(rng, OUTPUTS)) for _ in range(3)]
        check_game(tool, assumptions, guarantees, counts)


def main(tool: Tool, rules: int) -> None:
    counts: Counter[str] = Counter()
    for seed in range(rules):
        try:
            check_seed(tool, seed, counts)
        except Exception:
            print(f"seed {seed}:\n{(tool.folder / 'spec.json').read_text()}", file=sys.stderr)
            raise
    assert min(counts["realizable"], counts["unrealizable"]) > rules // RULES_PER_GAME // 10, counts
    assert counts["auxiliary outputs"] > rules, counts
    print(f"Spot and gr1mine agree on history terms: {dict(counts)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Tool(str(Path(sys.argv[1]).resolve()), Path(scratch)), int(sys.argv[2]) if len(sys.argv) > 2 else 150)
