"""Lab's figures on the command line. Each prints rows of a table in docs/performance.md."""

import argparse
import csv
import io
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from ours import PROGRAM

PROTOCOLS = ["eode-table1", "eode-table2", "edamd-tables", "rtde-table1", "deeo"]
PAPER_RUNS = {"edamd-tables": 50, "rtde-table1": 100}
REPEATS = 3
TURNS = 60

MIXED = "--algorithm de --algorithm eode --problem cec2014:1-16 --dim 30 --runs 2"
# The cheapest function that we have, so that the cost of recording is at its largest.
CHEAP = "--algorithm de --problem sphere --dim 10"
MANY = "--algorithm de --algorithm jde --problem cec2005 --dim 2 --runs 500 --evals 2000"
# Each has 25,000 runs at its first size, and 250,000 at its second.
TWO = "--algorithm de,N=5 --algorithm jde,N=5"
SHAPES: dict[str, tuple[str, list[object]]] = {
    "500 and 5,000 runs in a cell": (TWO + " --problem cec2005 --dim 2 --runs {}", [500, 5000]),
    "100 and 1,000 algorithms": ("--algorithm de,N=5,F=0.001..{}:0.001 --problem cec2005 --dim 2 --runs 10", [0.1, 1]),
    "1,250 and 12,500 problems": (
        TWO + " {} --dim 2 --runs 10",
        [" ".join(f"--problem sphere,shift={k}" for k in range(count)) for count in (1250, 12500)],
    ),
}


@dataclass
class Cost:
    """What a process took. Its memory may include the little that this script held when it started it."""

    wall: float
    cpu: float
    megabytes: float


def cost(line: str) -> Cost:
    """Runs the command line."""
    start = time.perf_counter()
    with subprocess.Popen([PROGRAM, *line.split()], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"evoscope {line} failed")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def afresh(line: str) -> Cost:
    """Runs it into an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        return cost(f"{line} --out {folder}")


def report(what: str, figure: str) -> None:
    """One row."""
    print(f"| {what} | {figure} |", flush=True)


def scaling() -> None:
    """One job against two, in turn so that both meet the same load."""
    times = [[afresh(f"experiment {MIXED} --jobs {jobs}").wall for jobs in (1, 2)] for _ in range(REPEATS)]
    one, two = (min(column) for column in zip(*times, strict=True))
    report("Two jobs against one", f"{one / two:.2f}× ({one:.1f} s and {two:.1f} s)")


def recording() -> None:
    """An experiment against `run` on the same seeds, less what starting a process costs.

    The machine's speed drifts by more than recording costs, so they take many short turns.
    """
    line = f"experiment {CHEAP} --runs 20 --jobs 1"
    with tempfile.TemporaryDirectory() as folder:
        cost(f"{line} --out {folder}")
        rows = subprocess.check_output([PROGRAM, "report", folder, "--format", "runs"], text=True)
    seeds = [row["seed"] for row in csv.DictReader(io.StringIO(rows))]

    def bare(seed: str) -> float:
        return cost(f"run {CHEAP} --seed {seed}").cpu - cost(f"run {CHEAP} --seed {seed} --evals 1").cpu

    extras = [100 * (afresh(line).cpu / sum(map(bare, seeds)) - 1) for _ in range(TURNS)]
    low, median, high = statistics.quantiles(extras)
    report(
        "Recording, over bare runs of DE on the sphere at D=10",
        f"median {median:+.0f}%, quartiles {low:+.0f}% and {high:+.0f}%, of {TURNS} turns",
    )


def memory() -> None:
    """25,000 runs made, resumed and reported."""
    with tempfile.TemporaryDirectory() as folder:
        lines = [f"experiment {MANY} --out {folder}"] * 2 + [f"report {folder}"]
        peaks = ", ".join(f"{cost(line).megabytes:.0f}" for line in lines)
        size = sum(file.stat().st_size for file in Path(folder).iterdir()) / 1e6
    report("25,000 runs: peak memory to make, resume and report them", f"{peaks} MB")
    report("25,000 runs on disk", f"{size:.0f} MB")


def growth() -> None:
    """Ten times the runs, in each of the ways in which a plan can grow."""
    for shape, (plan, sizes) in SHAPES.items():
        costs = []
        for size in sizes:
            with tempfile.TemporaryDirectory() as folder:
                make = f"experiment {plan.format(size)} --evals 20 --jobs 1 --out {folder}"
                costs.append([cost(line) for line in [make, make, f"report {folder}"]])
        cells = [
            f"{small.cpu:.2f}, {large.cpu:.2f} s; {small.megabytes:.0f}, {large.megabytes:.0f} MB"
            for small, large in zip(*costs, strict=True)
        ]
        report(shape, " | ".join(cells))


def papers(protocols: list[str]) -> None:
    """One run in each cell, and from that the whole protocol."""
    for protocol in protocols:
        seconds = afresh(f"reproduce {protocol} --runs 1").cpu
        report(f"`{protocol}`", f"{seconds:.1f} s | {seconds * PAPER_RUNS.get(protocol, 30) / 60:.0f} min")


def main() -> None:
    """Runs the chosen parts."""
    parts = {"scaling": scaling, "recording": recording, "memory": memory, "growth": growth}
    parser = argparse.ArgumentParser(prog="./dev bench lab", description=__doc__)
    # DE-EO's equal generations at D=100 would take longer than everything else together.
    usual = [*parts, *PROTOCOLS[:-1]]
    parser.add_argument("--parts", nargs="+", choices=[*parts, *PROTOCOLS], default=usual, help="default: all but deeo")
    chosen = parser.parse_args().parts
    for name in chosen:
        if name in parts:
            parts[name]()
    papers([name for name in chosen if name in PROTOCOLS])


if __name__ == "__main__":
    main()
