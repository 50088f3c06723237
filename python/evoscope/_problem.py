"""The benchmark problems."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, numbers


class Problem:
    """A benchmark such as "cec2017:5", "bbob:15,instance=3" or "rastrigin,shift=1", as a function.

    >>> sphere = Problem("sphere", 2)
    >>> sphere([3, 4]), sphere([[3, 4], [0, 1]]).tolist()
    (25.0, [25.0, 1.0])

    A problem with a dimension of its own, such as "welded-beam", needs no `dim`. Some of CEC2005 has noise, which
    comes from `seed`; `noise=False` turns it off.
    """

    name: str
    dim: int
    bounds: list[tuple[float, float]]
    lower: Array
    upper: Array
    minimum: float
    """The lowest value that it takes, or NaN if that is not known."""

    def __init__(self, name: str, dim: int | None = None, *, seed: int = 1, noise: bool = True) -> None:
        self._describe(_core.Benchmark(name, "" if dim is None else str(dim), str(seed) if noise else None))
        self._seed, self._noise = seed, noise

    def _describe(self, core: _core.Benchmark) -> None:
        self._core, self.name, self.bounds, self.minimum = core, core.name, core.bounds(), core.minimum()
        self.lower, self.upper = np.array(self.bounds).T.copy()
        self.dim = self._dim = len(self.bounds)

    def __call__(self, x: ArrayLike) -> Any:
        """A float for one point, or an array with a value for each row. Many at once cost far less each.
        Where constraints are violated, the value is 1e200 times their violation."""
        points = self._points(x)
        values = np.frombuffer(self._evaluate(points))
        return values if points.ndim == 2 else values.item()

    def constraints(self, x: ArrayLike) -> Array:
        """Each constraint's value at a point, or at each row. One is met when it is at most 0."""
        return np.apply_along_axis(lambda point: self._core.constraints(point.tolist()), -1, self._points(x))

    def variables(self, x: ArrayLike) -> Array:
        """The variables' values at a point, or at each row. They are its coordinates, but for rounding integers."""
        return np.apply_along_axis(lambda point: self._core.variables(point.tolist()), -1, self._points(x))

    def _evaluate(self, points: Array) -> bytearray:
        return self._core.evaluate(points)

    def _points(self, x: ArrayLike) -> Array:
        points = numbers(x, "x is")
        if points.ndim not in (1, 2) or points.shape[-1] != self._dim:
            raise ValueError(f"x has shape {points.shape}: give {self._dim} coordinates, or as many in each row")
        return points if points.flags.aligned else points.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Problem, seed=self._seed, noise=self._noise), (self.name, self.dim)

    def __repr__(self) -> str:
        return f"Problem({self.name!r}, {self.dim})"
