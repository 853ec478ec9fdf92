"""Checks `synth` and `convert` on random TLSF files, and our reading of Spot's syntax, against Spot.

Usage: tlsf_against_spot.py BINARY [FILES]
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
SECTIONS = ["INITIALLY", "PRESET", "REQUIRE", "ASSERT", "ASSUME", "GUARANTEE"]
ENDINGS = ["tlsf", "ltl", "json", "slugsin", "spectra"]
SPELLINGS = [
    *["tRuE U a", "FALSEx", "a + b * c", "a=0 | X b=1", "X[!]a", "X[2!]a", "F[1:]a", "G[2..$]a", "F[1 to 2]a", "F[1,2!]a"],
    *["a Ub", "(a)WXb", "a Mb", "a Rb", '"a"Vb', "aUb", "a U Ub", "a\u0305 & b", "()a ⊕ ○b ⊕ ◯c ⊕ Ⓧd"],
    *["□(a→◇b)", "⬜a ⟶ ⋄b", "◻a ⇒ ♢b", "¬a ⟹ b", "a↔b", "a⇔b∧c", "a∨b∩c", "a∪b"],
]


@dataclass
class Tool:
    binary: str
    folder: Path

    def run(self, *words: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([self.binary, *words], cwd=self.folder, capture_output=True, text=True)

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")


def boolean(rng: random.Random, atoms: list[str], size: int) -> str:
    if size == 1:
        return f"({rng.choice(['', '! '])}{rng.choice(atoms)})"
    left = rng.randint(1, size - 1)
    return f"({boolean(rng, atoms, left)} {rng.choice(['||', '||', '&&', '->', '<->'])} {boolean(rng, atoms, size - left)})"


def item(rng: random.Random, section: str, is_tidy: bool) -> str:
    """One item of a section. In a tidy file each section has only what GR(1) puts there."""
    own = INPUTS if is_tidy and section in ("INITIALLY", "REQUIRE") else INPUTS + OUTPUTS
    step = boolean(rng, INPUTS + OUTPUTS + [f"(X {name})" for name in own], rng.randint(1, 3))
    state = boolean(rng, own, rng.randint(1, 2))
    if section in ("REQUIRE", "ASSERT"):
        return step
    if is_tidy:
        return state if section in ("INITIALLY", "PRESET") else f"(G (F {state}))"
    goals = [f"(G (F {state}))"] * (2 if section in ("ASSUME", "GUARANTEE") else 0)
    nested = [f"((G (F {state})) -> (G (F {step})))"] if section == "GUARANTEE" else []
    return rng.choice([state, state, step, f"(G {step})", *goals, *nested])


def formula(sections: dict[str, list[str]], is_strict: bool) -> str:
    """The formula that TLSF gives the sections."""
    initially, preset, require, asserted, assume, guarantee = (
        "(" + " && ".join(sections[name] or ["true"]) + ")" for name in SECTIONS
    )
    if is_strict:
        return f"{initially} -> ({preset} && ({asserted} W !{require}) && ((G {require} && {assume}) -> {guarantee}))"
    return f"{initially} -> ({preset} && ((G {require} && {assume}) -> (G {asserted} && {guarantee})))"


def tlsf(sections: dict[str, list[str]], is_strict: bool) -> str:
    info = f'INFO {{ TITLE: "t" DESCRIPTION: "d" SEMANTICS: {"Mealy,Strict" if is_strict else "Mealy"} TARGET: Mealy }}'
    body = {"INPUTS": INPUTS, "OUTPUTS": OUTPUTS, **sections}
    return info + "\nMAIN {\n" + "".join(f"{name} {{ {'; '.join(items)} }}\n" for name, items in body.items()) + "}\n"


def spot_realizable(text: str) -> bool:
    return bool(spot.solve_game(spot.ltl_to_game(text, OUTPUTS)))


def check_conversions(tool: Tool, is_realizable: bool, counts: Counter[str]) -> None:
    """Each conversion of `f.tlsf` keeps the lassos and the verdict, or has a note that says otherwise."""
    for ending in ENDINGS:
        name = f"g.{ending}"
        converted = tool.run("convert", "f.tlsf", "-o", name)
        if converted.returncode == 2 and ending in ("json", "spectra"):
            continue
        assert converted.returncode == 0, (ending, converted.stderr)
        if "on traces" not in converted.stderr and "auxiliary" not in converted.stderr:
            assert tool.run("compare", "f.tlsf", name, "--length", "4").returncode == 1, ending
            counts["same lassos"] += 1
        if "as a game" not in converted.stderr:
            split = [f"--env={','.join(INPUTS)}", f"--sys={','.join(OUTPUTS)}"] if ending == "ltl" else []
            assert tool.run("synth", name, *split).returncode == (0 if is_realizable else 1), ending
            counts["same verdict"] += 1


def check_file(tool: Tool, seed: int, counts: Counter[str]) -> None:
    rng = random.Random(seed)
    is_strict, is_tidy = seed % 2 == 0, seed % 4 < 2
    sections = {name: [item(rng, name, is_tidy) for _ in range(rng.choice([0, 1, 1, 2]))] for name in SECTIONS}
    tool.write("f.tlsf", tlsf(sections, is_strict))
    ran = tool.run("synth", "f.tlsf", "--format", "json")
    if ran.returncode == 2 and not is_tidy and "GR(1)" in ran.stderr:
        counts["not GR(1)"] += 1
        return
    verdict = json.loads(ran.stdout)
    assert verdict["realizable"] == spot_realizable(formula(sections, is_strict))
    assert verdict["semantics"] == ("strict" if is_strict else "implication")
    if is_tidy:
        hopeless = {**sections, "GUARANTEE": ["false"]}
        assert verdict["vacuous"] == spot_realizable(formula(hopeless, is_strict))
    counts["realizable" if verdict["realizable"] else "unrealizable"] += 1
    check_conversions(tool, verdict["realizable"], counts)


def check_spellings(tool: Tool) -> None:
    """Each spelling means what Spot's own plain form of it means."""
    for text in SPELLINGS:
        tool.write("odd.ltl", text)
        tool.write("plain.ltl", spot.formula(text).to_str("spot", True).replace("X[!]", "X"))
        ran = tool.run("compare", "odd.ltl", "plain.ltl", "--length", "5")
        assert ran.returncode == 1, (text, ran.stderr)


def main(tool: Tool, files: int) -> None:
    check_spellings(tool)
    counts: Counter[str] = Counter()
    for seed in range(files):
        try:
            check_file(tool, seed, counts)
        except Exception:
            print(f"seed {seed}:\n{(tool.folder / 'f.tlsf').read_text()}", file=sys.stderr)
            raise
    assert min(counts["realizable"], counts["unrealizable"]) > files // 5, counts
    print(f"Spot and gr1mine agree on {len(SPELLINGS)} spellings and on TLSF: {dict(counts)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Tool(str(Path(sys.argv[1]).resolve()), Path(scratch)), int(sys.argv[2]) if len(sys.argv) > 2 else 400)
