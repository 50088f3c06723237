"""Checks that no import in the crate runs up a layer or in a circle. Usage: layers.py [SRC]

It reads `use` declarations and `crate::` and `super::` paths, and follows re-exports to the file that defines a name.
A `mod.rs` and its children may use each other, and tests may use anything.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

LAYERS = [
    ["cli", "web", "python", "fuzz"],
    ["api", "replies"],
    ["link"],
    ["papers"],
    ["watch", "lab", "solve", "fit", "journal"],
    ["run"],
    ["charts", "table"],
    ["algorithms", "script", "suites", "statement", "formula"],
    ["operators"],
    ["engine"],
    ["math", "error", "message", "text"],
]
"""A module may import from the rows below its own, and from its own row if that makes no circle."""

DEPTH = {name: depth for depth, row in enumerate(LAYERS) for name in row}

COMMENT_OR_LITERAL = re.compile(r"""//.*|/\*[\s\S]*?\*/|\br(#*)"[\s\S]*?"\1|"(?:\\[\s\S]|[^"\\])*"|'(?:\\.|[^'\\])'""")
TEST_ITEM = re.compile(r"#\[cfg\((?:all\()?test\b.*\]\s*(?:#\[.*\]\s*)*(?:pub\S* )?(?:use [^;]*;|mod \w+\s*[;{])")
USE_OR_PATH = re.compile(r"\buse\s+([^;<]+);|\b((?:crate|super)(?:::\w+)+)")

Name = tuple[str, ...]
"""A path from the crate's root, such as ("lab", "plan", "Plan")."""


def code_of(file: Path) -> str:
    """Without comments, literals and test modules."""
    code = COMMENT_OR_LITERAL.sub("", file.read_text(encoding="utf-8"))
    while item := TEST_ITEM.search(code):
        end, depth = item.end(), int(item[0].endswith("{"))
        while depth:
            depth += {"{": 1, "}": -1}.get(code[end], 0)
            end += 1
        code = code[: item.start()] + code[end:]
    return code


def paths_in(tree: str) -> Iterator[tuple[list[str], str]]:
    """Each path of a `use` tree such as `a::{self, b::C as D}`, and the name that it binds."""
    prefixes: list[list[str]] = [[]]
    for text, mark in re.findall(r"([^{},]*)([{},]|$)", tree):
        written, _, alias = text.partition(" as ")
        words = re.findall(r"\w+|\*", written)
        path = prefixes[-1] + [word for word in words if word != "self"]
        if mark == "{":
            prefixes.append(path)
        elif words:
            yield path, alias.strip() or path[-1]
        if mark == "}":
            prefixes.pop()


class Crate:
    def __init__(self, root: Path) -> None:
        self.files: dict[Name, Path] = {}
        for file in sorted(root.rglob("*.rs")):
            module = file.relative_to(root).with_suffix("").parts
            if "tests" not in module and module != ("main",):
                self.files[module[:-1] if module[-1] == "mod" or module == ("lib",) else module] = file
        self.imports: dict[Name, set[Name]] = defaultdict(set)
        self.bindings: dict[Name, Name] = {}
        for module, file in self.files.items():
            for tree, inline in USE_OR_PATH.findall(code_of(file)):
                for path, bound in paths_in(tree or inline):
                    if name := self.absolute(module, path):
                        self.imports[module].add(name)
                        if tree:
                            self.bindings[(*module, bound)] = name

    def absolute(self, module: Name, path: list[str]) -> Name | None:
        """None for another crate's path."""
        if path[0] == "crate":
            return tuple(path[1:])
        steps_up = path.count("super")
        if steps_up or (*module, path[0]) in self.files:
            return (*module[: len(module) - steps_up], *path[steps_up:])
        return None

    def home(self, name: Name) -> Name:
        """The module that defines it."""
        length = max(length for length in range(len(name) + 1) if name[:length] in self.files)
        source = self.bindings.get(name[: length + 1]) if length < len(name) and name[-1] != "*" else None
        return self.home(source + name[length + 1 :]) if source and source != name else name[:length]

    def dependencies(self) -> dict[tuple[Name, Name], list[str]]:
        """For each pair of sibling modules, the imports by which the first uses the second."""
        found = defaultdict(list)
        for module, names in self.imports.items():
            for name in sorted(names):
                home = self.home(name)
                fork = next((k for k, (a, b) in enumerate(zip(module, home, strict=False), 1) if a != b), None)
                if fork:
                    found[module[:fork], home[:fork]].append(f"{self.files[module]} uses {'::'.join(name)}")
        return found


def faults(root: Path) -> Iterator[str]:
    crate = Crate(root)
    for top in sorted({module[0] for module in crate.files if module} - DEPTH.keys()):
        yield f"{top} has no layer: add it to LAYERS in tools/layers.py"
    dependencies = crate.dependencies()
    graph: dict[Name, list[Name]] = defaultdict(list)
    for (user, used), imports in dependencies.items():
        if DEPTH.get(used[0], len(LAYERS)) < DEPTH.get(user[0], 0):
            yield "\n  ".join([f"{user[0]} imports from {used[0]}, a layer above it:", *imports])
        else:
            graph[used].append(user)
    while circle := circle_in(graph):
        steps = list(pairwise(circle))
        # The step with the fewest imports is the likeliest to be the stray one.
        user, used = min(steps, key=lambda step: len(dependencies[step]))
        names = " -> ".join("::".join(module) for module in circle)
        yield "\n  ".join([f"a circle, {names}:", *dependencies[user, used]])
        graph[used].remove(user)


def circle_in(users: dict[Name, list[Name]]) -> list[Name]:
    """Each module in it uses the next, and the last is the first."""
    try:
        TopologicalSorter(users).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "src"))) or None)
