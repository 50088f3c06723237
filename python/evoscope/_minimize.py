"""Minimises a Python function."""

import inspect
import os
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, Box, Limits, Seed, numbers, one_number, read_seed
from ._constraints import Constraint, Constraints, excesses, read_constraints
from ._digest import digest
from ._optimizer import Search, settings_of
from ._problem import Problem
from ._result import OptimizeResult
from ._workers import Spread, Workers, count_processes, spread

CONCURRENCY_OF_A_MAP = 8


def minimize(
    func: Callable[..., Any],
    bounds: ArrayLike | Limits,
    args: Any = (),
    *,
    algorithm: str = "auto",
    evals: float | None = None,
    seed: Seed = None,
    rng: Seed = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    constraints: Constraints = (),
    target: float | None = None,
    vectorized: bool = False,
    workers: Workers = 1,
    concurrency: int | None = None,
    callback: Callable[..., Any] | None = None,
    journal: str | os.PathLike[str] | None = None,
) -> OptimizeResult:
    """Searches for the lowest value of `func(x, *args)` within `bounds`.

    An argument that `scipy.optimize.differential_evolution` has too means the same here. An exception, or Ctrl-C,
    is raised as itself, with the best so far as its attribute `evoscope_result`.

    >>> below_line = {"type": "ineq", "fun": lambda x: 7.5 - x[0] - x[1]}
    >>> result = minimize(lambda x: -x[0] * x[1], [(0, 9), (1, 9)], integrality=[0, 1], constraints=below_line,
    ...                   evals=2000, seed=1)
    >>> result.x.round(6).tolist(), result.success
    ([3.5, 4.0], True)

    Args:
        func: Returns a number. NaN or an infinity marks an evaluation that failed.
        bounds: A (lower, upper) pair for each variable, or SciPy's `Bounds`. Equal limits pin a variable.
        args: More arguments for `func`.
        algorithm: A name with any settings, such as "lshade" or "de,F=0.7". "auto" chooses by the budget.
        evals: The most evaluations. By default 100,000 for each variable under "auto", which stops once its restarts
            agree, and 10,000 under any other.
        seed: A whole number, or a NumPy generator to draw one from. Without it one is drawn, and reported.
        rng: SciPy's newer name for `seed`.
        x0: A point to start from, or several as rows. The answer is never worse.
        integrality: For each variable, whether it is a whole number.
        constraints: SciPy's `LinearConstraint`, `NonlinearConstraint` or dict, or a list of them.
        target: Stops after the batch in which the value falls this low.
        vectorized: Whether `func` and the constraints take many points at once, one in each column.
        workers: A number of processes, -1 for one on each processor, or a function that works as `map` does.
        concurrency: How many points can be evaluated at once, which "auto" plans for. By default the number of
            processes, or 8 for a map.
        callback: Is called after each batch, as `callback(intermediate_result)`, `callback(x)` or
            `callback(x, convergence)`. It stops the search by returning True or raising StopIteration.
        journal: A file that each evaluation is added to as it ends. The same call goes on from it, and a larger
            `evals` extends the search.
    """
    if not callable(func):
        raise TypeError(f"func must be a function, not {type(func).__name__}")
    if vectorized and workers != 1:
        warnings.warn("workers overrides vectorized, so func is given one point at a time", stacklevel=2)
        vectorized = False
    if concurrency is None:
        concurrency = CONCURRENCY_OF_A_MAP if callable(workers) else count_processes(workers)
    box = Box(bounds, integrality, x0)
    objective = Objective(
        func, tuple(args) if isinstance(args, tuple | list) else (args,), read_constraints(constraints, box)
    )
    point = box.some_point()[:, None] if vectorized else box.some_point()
    equalities = sum(one.count_equalities(point) for one in objective.constraints)
    should_stop = None if callback is None else read_callback(callback)
    settings = settings_of(box, algorithm, evals, read_seed(seed, rng), target, concurrency, equalities)
    keeps_seed = seed is None and rng is None
    search = Search(settings, None if journal is None else (journal_file(journal), objective.digest(), keeps_seed))
    try:
        with spread(objective, workers) as over_workers:
            if vectorized:
                evaluate = objective.evaluate_columns
            elif workers == 1 and not objective.constraints and journal is None:
                evaluate = objective.evaluate_quickly
            else:
                evaluate = partial(evaluate_each, over_workers)
            while len(points := search.ask()):
                evaluate(points, search)
                if should_stop and should_stop(search):
                    return search.result("the callback")
    except BaseException as error:
        search.core.abandon()
        attach(search.result(type(error).__name__), error)
        raise
    finally:
        search.core.close()
    return search.result()


def journal_file(given: str | os.PathLike[str]) -> str:
    """A folder holds it under the name that the command line uses."""
    is_folder = os.path.isdir(given) or not os.path.basename(given)
    return os.path.abspath(os.path.join(given, "solve.journal.txt") if is_folder else given)


def bound_arguments(function: Callable[..., Any]) -> tuple[Any, ...]:
    return (function.args, function.keywords) if isinstance(function, partial) else ()


class Objective:
    """Gives a point's value and then its constraints. Each function gets a copy of its own to change."""

    def __init__(self, func: Callable[..., Any], args: tuple[Any, ...], constraints: list[Constraint]) -> None:
        self.func, self.args, self.constraints = func, args, constraints

    def __call__(self, x: Array) -> list[float]:
        others: list[float] = []
        if self.constraints:
            columns, is_allowed = excesses(self.constraints, x)
            if not is_allowed[0]:
                return []
            others = columns[:, 0].tolist()
        return [one_number(self.func(x.copy(), *self.args)), *others]

    def digest(self) -> str:
        """What tells a journal that it is of another problem. The code may have been mended, so it is left out."""
        limits = [(one.lower, one.upper, one.args, bound_arguments(one.function)) for one in self.constraints]
        data = (self.args, bound_arguments(self.func), limits)
        return digest(data) if any(data) else ""

    def evaluate_quickly(self, points: Array, search: Search) -> None:
        """A cheap function's time would otherwise go on its answers' way to the core."""
        func, args, values = self.func, self.args, []
        try:
            for x in points:
                value = func(x, *args)
                values.append(value if isinstance(value, float) else one_number(value))
        finally:
            search.core.tell(0, len(values), values, 0.0)

    def evaluate_columns(self, points: Array, search: Search) -> None:
        start, x = time.perf_counter(), points.T
        others, is_allowed = np.empty((0, len(points))), np.ones(len(points), dtype=bool)
        if self.constraints:
            others, is_allowed = excesses(self.constraints, x)
        values = np.full(len(points), np.nan)
        if count := int(is_allowed.sum()):
            x = points[is_allowed] if isinstance(self.func, Problem) else points[is_allowed].T
            given = numbers(self.func(x, *self.args), "the objective returned")
            if given.size != count:
                raise ValueError(
                    f"the vectorized objective returned shape {given.shape} for {count} points, which are the columns "
                    f"of its argument: it must be ({count},)"
                )
            values[is_allowed] = given.ravel()
        outputs = np.vstack([values, others]).T.ravel().tolist()
        search.core.tell(0, len(points), outputs, (time.perf_counter() - start) / len(points))


def evaluate_each(over_workers: Spread, points: Array, search: Search) -> None:
    over_workers(list(points), lambda place, outputs, seconds: search.core.tell(place, 1, outputs, seconds))


def read_callback(callback: Callable[..., Any]) -> Callable[[Search], bool]:
    """SciPy tells its forms apart by their parameters."""
    if not callable(callback):
        raise TypeError(f"callback must be a function, not {type(callback).__name__}")
    try:
        parameters = dict(inspect.signature(callback).parameters)
    except ValueError:
        parameters = {}
    positional = [one for one in parameters.values() if one.kind <= one.POSITIONAL_OR_KEYWORD]
    needed = sum(one.default is one.empty for one in positional)

    def should_stop(search: Search) -> bool:
        result = search.result()
        if np.isnan(result.fun):
            return False
        share = result.nfev / search.core.state()["budget"]
        try:
            if "intermediate_result" in parameters:
                answer = callback(intermediate_result=result)
            elif "convergence" in parameters:
                answer = callback(result.x, convergence=share)
            else:
                # Those of `differential_evolution` and of `dual_annealing`.
                answer = callback(result.x, *{2: [share], 3: [result.fun, 0]}.get(needed, []))
        except StopIteration:
            answer = True
        return isinstance(answer, int | np.bool_) and bool(answer) and result.stop is None

    return should_stop


def attach(result: OptimizeResult, error: BaseException) -> None:
    vars(error)["evoscope_result"] = result
    if not np.isnan(result.fun):
        note = f"The best of {result.nfev} evaluations is {result.fun} at x={result.x.tolist()}"
        error.add_note(f"{note}. This exception's evoscope_result holds it.")
