"""A search whose loop is the caller's."""

from __future__ import annotations

import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, Box, Limits, Seed, numbers, read_seed, whole
from ._result import OptimizeResult


class Search:
    """The core's search, in arrays and results."""

    def __init__(self, settings: _core.Settings, journal: tuple[str, str, bool] | None = None) -> None:
        self.settings, self.dim = settings, len(settings["variables"])
        self.core = _core.Search(settings, journal)

    def ask(self) -> Array:
        return np.frombuffer(self.core.ask()).reshape(-1, self.dim)

    def result(self, stopped_by: str | None = None) -> OptimizeResult:
        state = self.core.state()
        value, *excesses = state["outputs"] or [np.nan]
        inequalities = len(excesses) - self.settings["equalities"]
        maxcv = max([0.0, *excesses[:inequalities], *map(abs, excesses[inequalities:])]) if state["x"] else np.nan
        stop, message = state["stop"], state["reason"]
        if stopped_by:
            stop, message = "stopped", f"Stopped by {stopped_by}."
        elif stop is None:
            message = "The search is under way."
        status = 3 if not state["x"] else 2 if not state["feasible"] else int(stop is None or bool(stopped_by))
        if status == 2:
            message += f" The best point is not feasible: it misses a constraint by {maxcv:.3g}."
        return OptimizeResult(
            message=message,
            success=status == 0,
            status=status,
            stop=stop,
            fun=value,
            x=np.array(state["x"] or [np.nan] * self.dim),
            maxcv=maxcv,
            nfev=state["evaluations"],
            nit=state["batches"],
            failed=state["failed"],
            seed=int(state["seed"]),
        )


def settings_of(
    box: Box, algorithm: str, evals: float | None, seed: int, target: float | None, concurrency: int, equalities: int
) -> _core.Settings:
    return {
        "variables": box.variables(),
        "algorithm": algorithm,
        "evals": None if evals is None else str(evals),
        "seed": str(seed),
        "target": target,
        "starts": box.starts.tolist(),
        "workers": whole("concurrency", concurrency, 1),
        "equalities": whole("equalities", equalities, 0),
    }


class Optimizer:
    """Asks for the values of points, and is told them. It can be pickled between batches, to go on another day.

    >>> optimizer = Optimizer([(-5, 5), (-5, 5)], algorithm="cmaes", evals=1000, seed=1)
    >>> while len(points := optimizer.ask()):
    ...     optimizer.tell(((points - 2) ** 2).sum(axis=1))
    >>> optimizer.result.x.round(3).tolist()
    [2.0, 2.0]

    The arguments are those of `minimize`. The last `equalities` of the constraints that are told must be 0.
    """

    def __init__(
        self,
        bounds: ArrayLike | Limits,
        *,
        algorithm: str = "auto",
        evals: float | None = None,
        seed: Seed = None,
        rng: Seed = None,
        x0: ArrayLike | None = None,
        integrality: ArrayLike | None = None,
        equalities: int = 0,
        target: float | None = None,
        concurrency: int = 1,
    ) -> None:
        box, seed = Box(bounds, integrality, x0), read_seed(seed, rng)
        self._search = Search(settings_of(box, algorithm, evals, seed, target, concurrency, equalities))
        # A search cannot be stored, so a pickle holds what it was told, and a checksum of what it asked.
        self._told: list[Array] = []
        self._checksum = 0

    def ask(self) -> Array:
        """The points that wait, one a row; none once the search has ended. Asking again gives the same points."""
        return self._search.ask()

    def tell(self, values: ArrayLike, constraints: ArrayLike | None = None) -> None:
        """Gives each point's value, in their order, and its row of `constraints`, which are met when at most 0.
        NaN marks an evaluation that failed."""
        count, column = len(self.ask()), numbers(values, "values is").reshape(-1, 1)
        if len(column) != count:
            raise ValueError(f"{len(column)} values were given for {count} points: give one each")
        rows = np.empty((count, 0)) if constraints is None else np.atleast_1d(numbers(constraints, "constraints is"))
        if len(rows) != count or rows.ndim > 2:
            raise ValueError(f"constraints has shape {rows.shape}: give a row for each of the {count} points")
        self._tell(np.column_stack([column, rows]))

    def _tell(self, outputs: Array) -> None:
        checksum = zlib.crc32(self.ask().astype("<f8").tobytes(), self._checksum)
        self._search.core.tell(0, len(outputs), outputs.ravel().tolist(), 0.0)
        self._told.append(outputs)
        self._checksum = checksum

    @property
    def result(self) -> OptimizeResult:
        """The best point so far, and the accounts."""
        return self._search.result()

    def __getstate__(self) -> dict[str, Any]:
        settings, waiting = self._search.settings, self.ask()
        return {"version": 1, "settings": settings, "told": self._told, "checksum": self._checksum, "waiting": waiting}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._search, self._told, self._checksum = Search(state["settings"]), [], 0
        for outputs in state["told"]:
            if len(outputs) == len(self.ask()):
                self._tell(outputs)
        if self._checksum != state["checksum"] or not np.array_equal(self.ask(), state["waiting"]):
            raise ValueError("this Optimizer was pickled by a release that asks for other points: load it with that")
