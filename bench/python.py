"""The Python package beside minionpy and SciPy, in processor time for each evaluation. Usage: python.py [REPEATS]"""

import math
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any

import evoscope
import minionpy
import numpy as np
import scipy.optimize
from timing import CR, DE, SEED, SIZE, F

GOAL = 5
SUITES = {"cec2014": minionpy.CEC2014Functions, "cec2017": minionpy.CEC2017Functions}
EVALS, DIM = 20_000, 10


def quickest(calls: list[Callable[[], Any]], repeats: int) -> list[float]:
    """Takes the calls in turn, and keeps each one's least seconds."""
    least = [math.inf] * len(calls)
    for _ in range(repeats):
        for k, call in enumerate(calls):
            start = time.process_time()
            call()
            least[k] = min(least[k], time.process_time() - start)
    return least


def problems(repeats: int) -> None:
    print(f"Problem on batches of {SIZE} points: geometric means over each suite's functions.")
    print("minionpy is given an array or lists, whichever is quicker.\n")
    print(f"| suite | D | ours, ns | minionpy, ns | ratio | least | greatest | below {GOAL} |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for suite, peer in SUITES.items():
        for dim in (10, 30, 50):
            points = np.random.default_rng(SEED).uniform(-100, 100, (SIZE, dim))
            times = []
            for number in (number for number in range(1, 31) if (suite, number) != ("cec2017", 2)):
                ours, theirs = evoscope.Problem(f"{suite}:{number}", dim), peer(number, dim)
                np.testing.assert_allclose(ours(points), theirs(points), rtol=1e-8)
                calls: list[Callable[[], Any]] = [
                    partial(ours, points),
                    partial(theirs, points),
                    partial(theirs, points.tolist()),
                ]
                own, *others = (quickest([call], 2 * repeats)[0] for call in calls)
                times.append([own, min(others)])
            ratios = [other / own for own, other in times]
            own, other = np.exp(np.log(times).mean(axis=0)) * 1e9 / SIZE
            cells = f"{own:.0f} | {other:.0f} | {other / own:.1f} | {min(ratios):.1f} | {max(ratios):.1f}"
            print(f"| {suite} | {dim} | {cells} | {sum(ratio < GOAL for ratio in ratios)} of {len(ratios)} |")


def our_de(function: Callable[[Any], Any], vectorized: bool) -> None:
    bounds = [(-100, 100)] * DIM
    result = evoscope.minimize(function, bounds, algorithm=DE, evals=EVALS, seed=SEED, vectorized=vectorized)
    assert result.nfev == EVALS


def scipys_de(function: Callable[[Any], Any], vectorized: bool, updating: str) -> None:
    result = scipy.optimize.differential_evolution(
        function,
        [(-100, 100)] * DIM,
        strategy="rand1bin",
        maxiter=EVALS // SIZE - 1,
        popsize=SIZE // DIM,
        init="random",
        mutation=F,
        recombination=CR,
        tol=0,
        atol=-1,
        polish=False,
        updating=updating,
        vectorized=vectorized,
        rng=SEED,
    )
    assert SIZE * (result.nit + 1) == EVALS


def searches(repeats: int) -> None:
    print(f"\nminimize with {DE}, D={DIM}, {EVALS} evaluations, the function's own time included.")
    print('SciPy updates immediately by default; "deferred" is its quicker way, and its only one when vectorized.\n')
    print("| function | ours, ns | SciPy, ns | ratio | deferred, ns | ratio |\n|---|--:|--:|--:|--:|--:|")
    cases: list[tuple[str, Callable[[Any], Any], bool]] = [
        ("`x @ x`", lambda x: x @ x, False),
        ("`np.sum(x**2)`", lambda x: np.sum(x**2), False),
        ("the same, vectorized", lambda x: np.sum(x**2, axis=0), True),
    ]
    for name, function, vectorized in cases:
        ways = ["deferred"] if vectorized else ["immediate", "deferred"]
        calls: list[Callable[[], Any]] = [partial(scipys_de, function, vectorized, way) for way in ways]
        own, *others = (1e9 * one / EVALS for one in quickest([partial(our_de, function, vectorized), *calls], repeats))
        immediate = "|" if vectorized else f"{others[0]:.0f} | {others[0] / own:.1f}"
        print(f"| {name} | {own:.0f} | {immediate} | {others[-1]:.0f} | {others[-1] / own:.1f} |")


if __name__ == "__main__":
    print(", ".join(f"{name} {version(name)}" for name in ("minionpy", "scipy", "numpy")), end="\n\n")
    for benchmark in (problems, searches):
        benchmark(int(sys.argv[1]) if sys.argv[1:] else 3)
