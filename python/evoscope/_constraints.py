"""SciPy's constraints, as excesses that are at most 0, or 0, where they are met."""

import reprlib
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from operator import matmul
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array, Box, Limits, numbers

Constraints: TypeAlias = Limits | Mapping[str, Any] | Iterable[Limits | Mapping[str, Any]] | None


class Constraint:
    """`lower <= function(x, *args) <= upper`"""

    def __init__(self, given: Any, box: Box) -> None:
        self.function: Callable[..., Any]
        self.args: tuple[Any, ...] = ()
        self.size: int | None = None
        if isinstance(given, Mapping):
            kind = str(given.get("type")).lower()
            if kind not in ("eq", "ineq") or not callable(given.get("fun")):
                raise ValueError('a constraint that is a dict needs a "fun", and a "type" of "eq" or "ineq"')
            self.function, self.args = given["fun"], tuple(given.get("args", ()))
            limits = 0.0, (0.0 if kind == "eq" else np.inf)
        elif hasattr(given, "lb") and hasattr(given, "ub"):
            limits = given.lb, given.ub
            if hasattr(given, "A"):
                self.function, (self.size, columns) = partial(matmul, given.A), given.A.shape
                if columns != box.dim:
                    raise ValueError(f"a LinearConstraint has {columns} columns: give it {box.dim}, as bounds has")
            else:
                self.function = getattr(given, "fun", np.asarray)
        else:
            raise TypeError(
                f"{reprlib.repr(given)} is no constraint: give SciPy's LinearConstraint or NonlinearConstraint, or a "
                'dict such as {"type": "ineq", "fun": g}, which asks for g(x) >= 0'
            )
        kept = np.asarray(getattr(given, "keep_feasible", False), dtype=bool)
        lower, upper = (numbers(limit, "a constraint's limit is").reshape(-1, 1) for limit in limits)
        self.lower, self.upper, self.is_kept = np.broadcast_arrays(lower, upper, kept.reshape(-1, 1))
        if not np.all((self.lower <= self.upper) & (self.lower < np.inf) & (self.upper > -np.inf)):
            raise ValueError(f"no number lies within a constraint's limits, {limits[0]} and {limits[1]}")
        if len(self.lower) > 1:
            self.size = len(self.lower)
        self.is_equality = (self.lower == self.upper)[:, 0]
        self.has_lower, self.has_upper = (
            np.isfinite(ends[:, 0]) & ~self.is_equality for ends in (self.lower, self.upper)
        )

    def values(self, x: Array) -> Array:
        """A column for each point. `x` is one point, or has a column for each."""
        values = numbers(self.function(x.copy(), *self.args), "a constraint returned")
        if x.ndim == 2 and (values.ndim == 0 or values.shape[-1] != x.shape[1]):
            raise ValueError(f"a vectorized constraint returned shape {values.shape}: it must be (M, {x.shape[1]})")
        values = values.reshape(-1, x.shape[1] if x.ndim == 2 else 1)
        if self.size not in (None, len(values)):
            raise ValueError(f"a constraint returned {len(values)} values, where {self.size} were expected")
        return values

    def count_equalities(self, x: Array) -> int:
        """Where one limit stands for all its values, only a call tells how many those are."""
        if self.size is None and self.is_equality[0]:
            self.size = len(self.values(x))
        return int(np.broadcast_to(self.is_equality, self.size or 1).sum())


def read_constraints(given: Constraints, box: Box) -> list[Constraint]:
    if isinstance(given, Iterable) and not isinstance(given, Mapping):
        return [Constraint(one, box) for one in given]
    return [] if given is None else [Constraint(given, box)]


def excesses(constraints: list[Constraint], x: Array) -> tuple[Array, NDArray[np.bool_]]:
    """The inequalities' and then the equalities', with a column for each point; and for each point, whether it meets
    those that are to be kept feasible."""
    inequalities, equalities = [], []
    is_allowed = np.ones(x.shape[1] if x.ndim == 2 else 1, dtype=bool)
    for one in constraints:
        values = one.values(x)
        with np.errstate(invalid="ignore"):
            below, above = one.lower - values, values - one.upper
        inequalities += [_rows(below, one.has_lower), _rows(above, one.has_upper)]
        equalities.append(_rows(above, one.is_equality))
        if one.is_kept.any():
            is_met = (below <= 0) & (above <= 0)
            is_allowed &= _rows(is_met, one.is_kept[:, 0] & ~one.is_equality).all(axis=0)
    return np.concatenate(inequalities + equalities), is_allowed


def _rows(table: Any, marks: Any) -> Any:
    """One mark may stand for all."""
    return table[marks] if len(marks) > 1 else table[: len(table) * bool(marks[0])]
