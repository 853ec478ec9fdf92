"""Checks that Spot parses our LTL export, and agrees with our evaluator on lassos.

Usage: against_spot.py BINARY GAMES.jsonl
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import spot

ODD_NAMES = ["GRANT", "Foo", "X", "req[0]", "a b", "xor", "True", 'say "\\"', "U", "größe", "0", "a.b"]
GAMES = 150
LASSOS = 30

Lasso = tuple[list[list[bool]], int]


def quoted(name: str) -> str:
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def renamed(game: dict, rng: random.Random) -> dict:
    """The game with names that Spot would misread if they were not quoted."""
    names = dict(zip(game["env"] + game["sys"], rng.sample(ODD_NAMES, len(ODD_NAMES))))

    def formula(text: str) -> str:
        for old, new in names.items():
            text = text.replace(old, quoted(new))
        return text

    spec: dict = {side: [names[name] for name in game[side]] for side in ("env", "sys")}
    for side in ("assume", "guarantee"):
        spec[side] = {kind: [formula(text) for text in texts] for kind, texts in game[side].items()}
    return spec


def spot_accepts(automaton: "spot.twa_graph", names: list[str], lasso: Lasso) -> bool:
    steps, start = lasso
    letters = [" & ".join(("" if bit else "!") + quoted(name) for name, bit in zip(names, step)) for step in steps]
    word = "".join(letter + "; " for letter in letters[:start]) + "cycle{" + "; ".join(letters[start:]) + "}"
    return bool(automaton.intersects(spot.parse_word(word, automaton.get_dict()).as_automaton()))


def line(lasso: Lasso) -> str:
    steps, start = lasso
    return ";".join(",".join(str(int(bit)) for bit in step) for step in steps) + f"::{start}\n"


def main(binary: str, games: str, folder: Path) -> None:
    rng = random.Random(1)
    counts = [0, 0]
    for text in Path(games).read_text().splitlines()[:GAMES]:
        spec = renamed(json.loads(text), rng)
        names = spec["env"] + spec["sys"]
        (folder / "spec.json").write_text(json.dumps(spec))
        export = subprocess.run([binary, "convert", "spec.json", "-o", "spec.ltl"], cwd=folder, capture_output=True)
        export.check_returncode()
        formula = spot.formula((folder / "spec.ltl").read_text(encoding="utf-8").strip())
        assert {atom.ap_name() for atom in spot.atomic_prop_collect(formula)} <= set(names), formula
        automaton = formula.translate()

        classes = ["", ""]
        for _ in range(LASSOS):
            length = rng.randint(1, 4)
            lasso = ([[rng.random() < 0.5 for _ in names] for _ in range(length)], rng.randrange(length))
            rejected = not spot_accepts(automaton, names, lasso)
            classes[rejected] += line(lasso)
            counts[rejected] += 1
        header = "env: " + " ".join(map(quoted, names)) + "\n"
        (folder / "spot.trace").write_text(header + "---\n".join(classes), encoding="utf-8")
        for own in ("spec.json", "spec.ltl"):
            check = subprocess.run([binary, "check", own, "spot.trace"], cwd=folder, capture_output=True, text=True)
            assert check.returncode == 0, (formula, check.stdout, check.stderr)
    assert min(counts) > 500, counts
    print(f"Spot and gr1mine agree on {counts[0]} accepted and {counts[1]} rejected lassos")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(str(Path(sys.argv[1]).resolve()), sys.argv[2], Path(scratch))
