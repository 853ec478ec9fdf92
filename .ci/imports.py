"""Checks that imports point one way: between the modules as docs/architecture.md says, and in no circle between files.

A file depends on another if it names an item that the other defines. Declaring a module and re-exporting are no use of it.
"""

import re
import sys
from pathlib import Path

MAY_IMPORT = {
    "budget": [],
    "logic": [],
    "solver": ["budget"],
    "trace": ["logic"],
    "game": ["logic", "budget"],
    "format": ["trace", "game"],
    "generate": ["solver", "game", "trace"],
    "encode": ["solver", "trace"],
    "search": ["encode", "game"],
    "experiment": [],
    "cli": ["experiment"],
}

Module = tuple[str, ...]


def module_of(file: Path) -> Module:
    parts = file.relative_to("src").with_suffix("").parts
    return parts[:-1] if parts[-1] == "mod" else parts


FILES = {module_of(file): file for file in Path("src").glob("*/**/*.rs")} | {("budget",): Path("src/budget.rs")}


def code_of(module: Module) -> str:
    """The file without its comments and its unit tests."""
    return re.sub(r"//.*", "", FILES[module].read_text(encoding="utf-8").split("#[cfg(test)]")[0])


def expand(tree: str) -> list[list[str]]:
    """The paths of a `use` tree."""
    stack: list[list[str]] = [[]]
    path: list[str] = []
    paths = []
    for token in re.findall(r"\w+|[{},]", re.sub(r" as \w+", "", tree)) + [","]:
        if token == "{":
            stack.append(stack[-1] + path)
        elif token not in ",}":
            path.append(token)
            continue
        elif path:
            paths.append(stack[-1] + [name for name in path if name != "self"])
        if token == "}":
            stack.pop()
        path = []
    return paths


def definer(path: list[str], module: Module) -> Module | None:
    """The module that defines what `path` names in `module`, if it is one of ours."""
    if path[0] not in ("crate", "super", "self") and module + (path[0],) not in FILES:
        return None
    for name in path:
        if name == "crate":
            module = ()
        elif name == "super":
            module = module[:-1]
        elif module + (name,) in FILES:
            module += (name,)
        elif module in FILES and name != "self":
            trees = re.findall(r"^(?:pub(?:\(.*?\))? )?use ([^;]*);", code_of(module), re.M)
            sources = [source for tree in trees for source in expand(tree) if source[-1] == name]
            return definer(sources[0], module) if sources else module
    return module if module in FILES else None


def dependencies(module: Module) -> set[Module]:
    code = code_of(module)
    used = re.findall(r"^\s*use ([^;]*);", code, re.M)
    body = re.sub(r"pub\(in [^)]*\)|\b(pub(\(.*?\))? )?use [^;]*;", "", code)
    paths = [path for tree in used + re.findall(r"(?<![:\w])\w+(?:::\w+)+", body) for path in expand(tree)]
    return {other for path in paths if (other := definer(path, module)) and other != module}


def reachable(graph: dict, start: object) -> set:
    seen: set = set()
    pending = list(graph[start])
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            pending.extend(graph[node])
    return seen


def main() -> None:
    graph = {module: dependencies(module) for module in FILES}
    problems = []
    for module, others in sorted(graph.items()):
        allowed = reachable(MAY_IMPORT, module[0]) | {module[0]}
        for other in sorted(others):
            if other[0] not in allowed:
                problems.append(f"{FILES[module]} imports {FILES[other]}, against the order of the modules")
            elif module in reachable(graph, other):
                problems.append(f"{FILES[module]} imports {FILES[other]}, in a circle")
    print("\n".join(problems) or f"{len(graph)} files import one way")
    sys.exit(bool(problems))


if __name__ == "__main__":
    main()
