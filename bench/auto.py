"""Measures `auto` beside its peers, and prints Markdown tables for docs/performance.md."""

import argparse
import warnings
from collections.abc import Callable
from contextlib import suppress
from statistics import mean, median

import numpy as np
from designs import DESIGNS, Design, Vector
from scipy import optimize, stats

from solve import call, heading, row

PARTS = ["bbob", "cec", "designs"]
TARGETS = [10 ** (2 - k / 5) for k in range(51)]
# By dimension and evaluations for each variable, the best share of pycma and of SciPy's differential evolution, dual
# annealing and restarted SLSQP, as they were measured when release 1 was reviewed. At 10,000 it is pycma's.
PEERS = {
    5: {50: 0.38, 200: 0.49, 1000: 0.62},
    10: {50: 0.29, 200: 0.43, 1000: 0.62, 10_000: 0.77},
    20: {50: 0.22, 200: 0.39, 1000: 0.57},
}
# `auto` was developed on instances 1 to 12.
FIRST_INSTANCE = 21


def run(algorithm: str, problem: str, dim: int, evals: int, seed: int) -> tuple[float, int, float]:
    """The error, the evaluations and the milliseconds of one run, which ends at an error of 1e-8."""
    flags = {"algorithm": algorithm, "problem": problem, "dim": dim, "evals": evals, "seed": seed, "target": 1e-8}
    found = call("run", *(f"--{name}={value}" for name, value in flags.items()))
    return found.report["error"], found.report["evaluations"], found.milliseconds


def bbob(instances: int) -> None:
    """The share of targets that is reached, each budget in runs of its own, and the time for an evaluation."""
    heading("D", "evaluations", "`auto`", "best peer", "ratio", "µs for each")
    problems = [f"bbob:{f},instance={FIRST_INSTANCE + i}" for f in range(1, 25) for i in range(instances)]
    starting = min(run("random", problems[0], 5, 1, 1)[2] for _ in range(5))
    for dim, peers in PEERS.items():
        for budget, peer in peers.items():
            runs = [run("auto", problem, dim, budget * dim, seed) for seed, problem in enumerate(problems, 1)]
            share = mean(error <= target for error, _, _ in runs for target in TARGETS)
            each = 1000 * sum(one[2] - starting for one in runs) / sum(one[1] for one in runs)
            row(dim, f"{budget} D", f"{share:.3f}", peer, f"{share / peer:.2f}", f"{each:.0f}")


def cec(runs: int) -> None:
    """Mean ranks of the mean errors on CEC2017 at D=30, with 300,000 evaluations."""
    algorithms = ["auto", "rdex", "jso", "lshade"]

    def errors(function: int) -> list[float]:
        problem, seeds = f"cec2017:{function}", range(1, runs + 1)
        return [mean(max(run(name, problem, 30, 300_000, seed)[0], 1e-8) for seed in seeds) for name in algorithms]

    table = [errors(function) for function in [1, *range(3, 31)]]
    heading("CEC2017, D=30", *(f"`{name}`" for name in algorithms))
    row("mean rank", *(f"{rank:.2f}" for rank in stats.rankdata(table, axis=1).mean(axis=0)))
    tallies = [(sum(one[0] < one[k] for one in table), sum(one[0] > one[k] for one in table)) for k in (1, 2, 3)]
    row("`auto` is lower, higher", "", *(f"{lower}, {higher}" for lower, higher in tallies))


class SpentError(Exception):
    """The budget has run out."""


class Simulator:
    """Counts each distinct point once, whether its objective or its constraints are asked for."""

    def __init__(self, design: Design, budget: int) -> None:
        self.design, self.budget, self.asked = design, budget, 0
        self.lower, self.upper = np.array(design.bounds, dtype=float).T
        self.whole = np.isin(np.arange(len(self.lower)), design.integers)
        self.known: dict[bytes, Vector] = {}
        self.best = (np.inf, np.inf)

    def __call__(self, x: Vector) -> Vector:
        """The objective and the constraints. A peer's small violation is forgiven."""
        x = np.clip(np.where(self.whole, np.round(x), x), self.lower, self.upper)
        self.asked += 1
        if self.asked > 100 * self.budget or (x.tobytes() not in self.known and len(self.known) == self.budget):
            raise SpentError
        if x.tobytes() not in self.known:
            outputs = np.array(self.design.outputs(x))
            exact = outputs[0]
            outputs[0] *= 1 + self.design.noise * np.random.default_rng(len(self.known)).normal()
            self.known[x.tobytes()] = outputs
            if np.all(outputs[1:] <= 1e-6):
                self.best = min(self.best, (outputs[0] if np.isfinite(exact) else np.inf, exact))
        return self.known[x.tobytes()]


def with_auto(simulator: Simulator, seed: int) -> None:
    """Through the Python package."""
    import evoscope  # noqa: PLC0415

    bounds, whole = simulator.design.bounds, simulator.whole.tolist()
    optimizer = evoscope.Optimizer(bounds, integrality=whole, evals=simulator.budget, seed=seed)
    while len(points := optimizer.ask()):
        outputs = np.array([simulator(x) for x in points])
        optimizer.tell(outputs[:, 0], constraints=outputs[:, 1:] if simulator.design.is_constrained else None)


def with_scipy(method: str) -> Callable[[Simulator, int], None]:
    """A local method is restarted from uniform points, and all search the unit cube."""

    def search(simulator: Simulator, seed: int) -> None:
        rng, margin = np.random.default_rng(seed), 0.499 * simulator.whole
        lower, upper = simulator.lower - margin, simulator.upper + margin

        def outputs(u: Vector) -> Vector:
            return np.nan_to_num(simulator(lower + u * (upper - lower)), nan=1e3)

        met = [optimize.NonlinearConstraint(lambda u: outputs(u)[1:], -np.inf, 0)] * simulator.design.is_constrained
        cube = [(0, 1)] * len(lower)
        while True:
            if method == "DE":
                optimize.differential_evolution(lambda u: outputs(u)[0], cube, constraints=met, popsize=5, rng=rng)
            else:
                start = rng.random(len(lower))
                optimize.minimize(lambda u: outputs(u)[0], start, method=method, bounds=cube, constraints=met)

    return search


def designs(seeds: int) -> None:
    """The median error, as a share of the best known value."""
    methods = {"`auto`": with_auto} | {name: with_scipy(name) for name in ("SLSQP", "COBYQA", "DE")}
    heading("problem", "evaluations", *methods)
    warnings.simplefilter("ignore")

    def error(design: Design, budget: int, method: Callable[[Simulator, int], None], seed: int) -> float:
        simulator = Simulator(design, budget)
        with suppress(SpentError):
            method(simulator, seed)
        return max(simulator.best[1] / design.best - 1, 0)

    for name, design in DESIGNS.items():
        for budget in (50, 200):
            errors = [
                median(error(design, budget, way, seed + 101) for seed in range(seeds)) for way in methods.values()
            ]
            row(name, budget, *("none" if one == np.inf else "0" if one < 1e-6 else f"{one:.0e}" for one in errors))


def main() -> None:
    """Runs the chosen parts."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--runs", type=int, default=5, help="instances of each BBOB function, and seeds elsewhere")
    options = parser.parse_args()
    for name, part in zip(PARTS, (bbob, cec, designs), strict=True):
        if name in options.parts:
            part(options.runs)


if __name__ == "__main__":
    main()
