"""Prints THIRD-PARTY-NOTICES.txt: the licences of all that is built into the page, the packages and the command."""

import json
import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
BUILDS = [("x86_64-unknown-linux-gnu", "python"), ("wasm32-unknown-unknown", "web-full")]
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice)", re.IGNORECASE)
OWN_FILES = {
    "CEC data, from minionpy": "data/cec/LICENSE-minionpy.txt",
    "CEC data, from optproblems": "data/cec/LICENSE-optproblems.txt",
    "COCO's best run lengths, from cocopp": "data/coco/LICENSE-cocopp.txt",
    "STIX Two Math, a subset": "www/modelling/maths-font-LICENSE.txt",
}

Part = tuple[str, str, Path]
"""A library's name and version, its licence's identifier, and its folder."""


def output_of(*command: str) -> str:
    return subprocess.check_output(command, cwd=ROOT, text=True)


def crates() -> Iterator[Part]:
    linked = set()
    for target, feature in BUILDS:
        choice = ["--target", target, "--no-default-features", "--features", feature, "--edges", "normal,no-proc-macro"]
        tree = output_of("cargo", "tree", "--locked", "--prefix", "none", *choice)
        linked |= {" ".join(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(output_of("cargo", "metadata", "--locked", "--all-features", "--format-version", "1"))
    for crate in metadata["packages"]:
        if crate["source"] and f"{crate['name']} v{crate['version']}" in linked:
            yield f"{crate['name']} {crate['version']}", crate["license"], Path(crate["manifest_path"]).parent


def npm_packages() -> Iterator[Part]:
    for path, package in json.loads((ROOT / "package-lock.json").read_text())["packages"].items():
        if path and not package.get("dev") and (ROOT / path).is_dir():
            yield f"{path.rpartition('node_modules/')[2]} {package['version']}", package["license"], ROOT / path


def licence_of(identifier: str, folder: Path) -> str:
    """Where there is a choice of licences, we take MIT."""
    files = sorted(file for file in folder.iterdir() if file.is_file() and LICENCE_FILE.match(file.name))
    mit = [file for file in files if "MIT" in file.name.upper()]
    chosen = mit if mit and " AND " not in identifier else files
    return "\n\n".join(map(text_of, chosen)) or f"Licensed under {identifier}. Its package holds no licence file."


def text_of(file: Path) -> str:
    return "\n".join(line.rstrip() for line in file.read_text(encoding="utf-8").strip().splitlines())


def main() -> None:
    users: dict[str, list[str]] = defaultdict(list)
    for name, path in OWN_FILES.items():
        users[text_of(ROOT / path)].append(name)
    for name, identifier, folder in sorted([*crates(), *npm_packages()]):
        users[licence_of(identifier, folder)].append(f"{name} ({identifier})")
    print(text_of(ROOT / "LICENSE"))
    print("\nThat is Evoscope's own licence. It is built with the works below, and with Rust's standard library (MIT).")
    for text, names in users.items():
        print("", "=" * 80, *names, "-" * 80, text, sep="\n")


if __name__ == "__main__":
    main()
