"""Measures the champions beside Minion, DE beside release 1 and pagmo, and CMA-ES beside pycma, on one core."""

import argparse
import os
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean, geometric_mean

import limit
import ours
import peers
from tables import conditions, ns, show, table, times_as_fast, write_manual
from timing import DE, Contestant, Job, measure

CHAMPIONS = {"lshade": "L-SHADE", "jso": "jSO", "lsrtde": "L-SRTDE", "rdex": "RDEx"}
# CEC2017's second function was withdrawn.
NUMBERS = {"CEC2014": range(1, 31), "CEC2017": [1, *range(3, 31)], "BBOB": range(1, 25)}


@dataclass(frozen=True)
class Race:
    """One algorithm on a whole suite, and the pairs of our build and a rival that are compared on it."""

    title: str
    algorithm: str
    suite: str
    dim: int
    evals: int
    pairs: Sequence[tuple[str, str]]

    @property
    def jobs(self) -> list[Job]:
        """One for each function."""
        return [Job(self.algorithm, f"{self.suite.lower()}:{n}", self.dim, self.evals) for n in NUMBERS[self.suite]]

    def label(self, build: str) -> str:
        """Such as "DE in Chromium, CEC2014, D=30"."""
        return f"{self.title}{'' if build == 'native' else f' in {build}'}, {self.suite}, D={self.dim}"


RACES = [
    *(
        Race(title, name, "CEC2017", dim, evals, [("native", "Minion")])
        for dim, evals in ((10, 20_000), (30, 30_000))
        for name, title in CHAMPIONS.items()
    ),
    Race("DE", DE, "CEC2014", 10, 20_000, [("native", "release 1")]),
    Race("DE", DE, "CEC2014", 30, 20_000, [("native", "release 1"), ("native", "pagmo"), ("Chromium", "pagmo")]),
    Race("CMA-ES", "cmaes", "BBOB", 20, 10_000, [("native", "pycma")]),
]


def time_race(race: Race, contestants: dict[str, Contestant], repeats: int) -> dict[str, list[float]]:
    """Each contestant's nanoseconds per evaluation on each function. Our builds must agree to the bit."""
    print(race.label("native"), file=sys.stderr)
    times: dict[str, list[float]] = {name: [] for pair in race.pairs for name in pair}
    for job in race.jobs:
        costs = measure({name: (contestants[name], job) for name in times}, repeats)
        bests = {name: cost.best for name, cost in costs.items() if name in ("native", "Chromium", "release 1")}
        if len(set(bests.values())) > 1:
            sys.exit(f"our builds disagree on {job.link}: {bests}")
        for name, cost in costs.items():
            times[name].append(cost.ns)
    return times


def speed_row(race: Race, pair: tuple[str, str], times: dict[str, list[float]]) -> list[str]:
    """The geometric means, and the function on which we gain least."""
    own, theirs = (times[name] for name in pair)
    ratios = [slow / fast for slow, fast in zip(theirs, own, strict=True)]
    mean, least = geometric_mean(ratios), min(ratios)
    return [
        race.label(pair[0]),
        pair[1],
        *(ns(geometric_mean(column)) for column in (own, theirs)),
        f"**{f'{mean:.2f}×' if mean < 2 else times_as_fast(mean)}**",
        f"{times_as_fast(least)} on F{race.jobs[ratios.index(least)].number}",
    ]


def limit_rows(race: Race, times: dict[str, list[float]]) -> list[list[str]]:
    """For each of our builds: the operations, the least time that they could take, and the time that they do."""
    operations = limit.operations(race.jobs)
    rows = []
    for build in (name for name in limit.PEAKS if name in times):
        least, taken = operations / limit.PEAKS[build], fmean(times[build])
        rows.append([race.label(build), ns(operations), ns(least), ns(taken), times_as_fast(taken / least)])
    return rows


def main() -> None:
    """Runs every race."""
    parser = argparse.ArgumentParser(prog="./dev bench rivals", description=__doc__)
    parser.add_argument("release_1", help="release 1's command line; ./dev builds it and fills this in")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=3, metavar="N", help="default: 3")
    parser.add_argument("--limits", action="store_true", help="also count the arithmetic, with valgrind on x86-64")
    parser.add_argument("--write", action="store_true", help="also put the tables into docs/performance.md")
    options = parser.parse_args()
    if options.limits and not (shutil.which("valgrind") and shutil.which("objdump")):
        parser.error("--limits needs valgrind and objdump")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    with ours.browser("Chromium") as chromium:
        contestants: dict[str, Contestant] = {
            "native": ours.native,
            "Chromium": chromium,
            "release 1": partial(ours.native, program=options.release_1),
            "Minion": peers.minion_champion,
            "pagmo": peers.pagmo,
            "pycma": peers.pycma,
        }
        results = [(race, time_race(race, contestants, options.repeats)) for race in RACES]
    speeds = [speed_row(race, pair, times) for race, times in results for pair in race.pairs]
    packages = peers.versions("minionpy", "pygmo", "cma", "coco-experiment")
    tables = {
        "rivals": table(["work", "against", "our ns", "their ns", "speed", "at worst"], speeds)
        + f"\n\n{conditions(contestants, packages, options.repeats)}"
    }
    show("rivals", tables["rivals"])
    if options.limits:
        rows = [row for race, times in results for row in limit_rows(race, times)]
        tables["limits"] = table(["mean per evaluation", "operations", "limit, ns", "measured, ns", "÷ limit"], rows)
        show("limits", tables["limits"])
    if options.write:
        write_manual(tables)


if __name__ == "__main__":
    main()
