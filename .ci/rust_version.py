"""Checks that no locked dependency needs a newer Rust than `rust-version` says, and that the README says the same.

Clippy's `incompatible_msrv` checks our own use of the standard library.
"""

import json
import subprocess
from pathlib import Path


def numbers(version: str) -> list[int]:
    return [int(part) for part in (version + ".0").split(".")[:3]]


def main() -> None:
    command = ["cargo", "metadata", "--locked", "--all-features", "--format-version", "1"]
    packages = json.loads(subprocess.check_output(command))["packages"]
    needs = {f"{p['name']} {p['version']}": p["rust_version"] for p in packages if p["rust_version"]}
    ours = next(version for name, version in needs.items() if name.startswith("gr1mine "))
    newer = {name: version for name, version in needs.items() if numbers(version) > numbers(ours)}
    assert not newer, f"rust-version is {ours}, but these need more: {newer}"
    assert f"Rust {ours} " in Path("README.md").read_text(encoding="utf-8"), f"the README does not name Rust {ours}"
    print(f"Rust {ours} is enough for {len(needs)} packages")


if __name__ == "__main__":
    main()
