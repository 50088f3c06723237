"""Benchmarks Python algorithms beside the built-in ones."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NoReturn, TypeAlias

import numpy as np

from . import _core
from ._arguments import Array, link_options
from ._problem import Problem
from ._results import Results
from ._workers import Workers, count_processes, spread

Algorithm: TypeAlias = str | Callable[[Any, np.random.Generator], object]
Job: TypeAlias = tuple[str, tuple[int, int]]
"""An algorithm's name, and a case and a run."""

TARGET_ON_RECORD = 1e-8


class RunEnded(BaseException):
    """It is no `Exception`, so that an algorithm's own handlers let it through."""


class CountedProblem(Problem):
    """The problem of one run. A point outside the box is evaluated at the nearest one inside."""

    budget: int
    seed: int

    def __init__(self, core: _core.Benchmark, trial: _core.Trial) -> None:
        self._describe(core)
        self._trial, self.budget, self.seed = trial, trial.budget, trial.seed

    @property
    def evaluations(self) -> int:
        """How many have been used."""
        return self._trial.evaluations()

    def _evaluate(self, points: Array) -> bytearray:
        if (values := self._trial.evaluate(points)) is None:
            raise RunEnded("the run has used its budget, or reached its target")
        return values

    def __deepcopy__(self, memo: object) -> "CountedProblem":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a run's problem counts its calls, so it cannot leave its process: give experiment the workers")


def experiment(
    algorithms: Algorithm | Iterable[Algorithm] | Mapping[str, Algorithm],
    problems: str | Iterable[str] | None = None,
    dim: int | Iterable[int] | None = None,
    *,
    runs: int | None = None,
    evals: float | None = None,
    target: float | None = None,
    seed: int = 1,
    protocol: str | None = None,
    champions: str | Iterable[str] = (),
    out: str | os.PathLike[str] | None = None,
    workers: Workers | None = None,
) -> Results:
    """Runs each algorithm on each problem in each dimension, as `evoscope experiment` does.

    >>> def sampler(problem, rng):
    ...     while True:
    ...         problem(rng.uniform(problem.lower, problem.upper, (50, problem.dim)))
    >>> results = experiment(["de", sampler], "sphere,rastrigin", dim=2, runs=3, evals=500)
    >>> len(results.runs), results.runs[-1]["algorithm"]
    (12, 'sampler')

    Args:
        algorithms: Built-in ones, such as "lshade" or "de,F=0.7", and functions of a `Problem` and a NumPy generator.
            The run is ended for a function at the budget. Its problem also has `budget`, `evaluations` and `seed`.
            A dict gives the functions their names. The first is the one that the others are tested against.
        problems: Such as "cec2017:5-7", "bbob" or "sphere,levy".
        dim: The number of coordinates, or several.
        runs: Of each algorithm on each problem. The default is 30.
        evals: Each run's budget. The default is 10,000 for each coordinate.
        target: The error at which a run ends.
        seed: The master seed, from which each run's own is derived.
        protocol: A competition such as "cec2017", which gives all of the above that is left out.
        champions: Algorithms whose recorded runs join the results, or "all". The budget must be their protocol's.
        out: A folder that each run is added to as it ends. The same call goes on from it.
        workers: A number of processes for the functions, or a map. Built-in algorithms use as many threads, and by
            default one for each processor.
    """
    built_in, functions, first = split(algorithms)
    champions = [champions] if isinstance(champions, str) else list(champions)
    if champions and target is None:
        target = TARGET_ON_RECORD
    settings = {"algorithm": built_in, "problem": problems, "dim": dim, "runs": runs, "evals": evals}
    others = {"target": target, "seed": seed, "protocol": protocol, "imported": None if built_in else 1}
    link = "#/lab?" + link_options(settings | others)[1:]
    threads = count_processes(-1 if workers is None or callable(workers) else workers)
    core = _core.Experiment(link, champions, out)
    try:
        stored: list[Job] = []
        missing: list[Job] = []
        for name in functions:
            for jobs, places in zip((stored, missing), core.places(name), strict=True):
                jobs += [(name, place) for place in places]
        progress = Progress(len(stored) + len(missing) + core.count_built_in())

        def check(place: int, line: str, _: float) -> None:
            if line != core.stored_line(*stored[place]):
                raise ValueError(
                    f"{stored[place][0]} no longer gives the runs that are stored under its name in {out}. It has "
                    "changed, or draws numbers from elsewhere than its rng: give it another name, or choose another out"
                )
            progress()

        def add(_: int, line: str, __: float) -> None:
            core.add(line)
            progress()

        with spread(partial(make_run, core.link(), functions), 1 if workers is None else workers) as over_workers:
            for jobs, take in [(stored, check), (missing, add)]:
                if jobs:
                    over_workers(jobs, take)
        core.make_built_in(threads, progress)
    except BaseException as error:
        vars(error)["evoscope_result"] = Results(core.text(list(functions)), champions, None)
        raise
    finally:
        core.close()
    return Results(core.text(list(functions)), champions, first if first in functions else None)


def split(algorithms: Any) -> tuple[list[str], dict[str, Callable[..., object]], str]:
    """The built-in ones, the functions by their names, and the name of the first of all."""
    if isinstance(algorithms, Mapping):
        named = list(algorithms.items())
    else:
        listed = [algorithms] if isinstance(algorithms, str) or callable(algorithms) else list(algorithms)
        named = [(name_of(one), one) for one in listed]
    if not named:
        raise ValueError("no algorithm is chosen: choose at least one")
    for name, one in named:
        if isinstance(one, str) and name != one:
            raise ValueError(f"a built-in algorithm keeps its name: write {one!r} in place of {name!r}")
        if not isinstance(one, str) and not callable(one):
            raise TypeError(f"{one!r} is no algorithm: give a name, or a function of a problem and a generator")
        if not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise ValueError(f"{name!r} is no name for an algorithm: give one line of text")
        if callable(one) and sum(str(other).lower() == name.lower() for other, _ in named) > 1:
            raise ValueError(f"two algorithms are named {name}: give a dict of algorithms by their names")
    functions = {name: one for name, one in named if callable(one)}
    return [one for _, one in named if isinstance(one, str)], functions, named[0][0]


def name_of(algorithm: Any) -> str:
    if isinstance(algorithm, partial):
        settings = [*map(str, algorithm.args), *(f"{key}={value}" for key, value in algorithm.keywords.items())]
        return ",".join([name_of(algorithm.func), *settings])
    return algorithm if isinstance(algorithm, str) else getattr(algorithm, "__name__", type(algorithm).__name__)


@lru_cache(maxsize=1)
def plan_of(link: str) -> _core.Plan:
    return _core.Plan(link)


def make_run(link: str, functions: dict[str, Callable[..., object]], job: Job) -> str:
    """Returns the line that stores it."""
    name, (case, run) = job
    core, trial = plan_of(link).begin(case, run)
    try:
        with suppress(RunEnded):
            functions[name](CountedProblem(core, trial), np.random.default_rng(trial.seed))
    except Exception as error:
        error.add_note(f"It was raised in run {run + 1} of {name} on {core.name}, with the seed {trial.seed}.")
        raise
    if (line := trial.line(name)) is None:
        raise ValueError(f"{name} returned without evaluating a point: it must call problem(x)")
    return line


class Progress:
    """Counts runs on standard error, in a terminal or a notebook, once they have taken a second."""

    def __init__(self, total: int) -> None:
        self.total, self.done, self.due, self.has_shown = total, 0, time.monotonic() + 1, False
        self.is_watched = "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()

    def __call__(self) -> None:
        self.done += 1
        is_last = self.done == self.total
        if self.is_watched and (time.monotonic() > self.due or is_last and self.has_shown):
            print(f"\r{self.done} of {self.total} runs", end="\n" * is_last, file=sys.stderr, flush=True)
            self.due, self.has_shown = time.monotonic() + 0.5, True
