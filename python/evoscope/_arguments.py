"""Reads arguments in SciPy's forms, with no need of SciPy. What the core checks is left to it."""

import operator
import reprlib
import secrets
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias
from urllib.parse import quote

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Seed: TypeAlias = int | np.integer[Any] | np.random.Generator | np.random.RandomState | np.random.SeedSequence | None


class Limits(Protocol):
    """SciPy's `Bounds`, `LinearConstraint` or `NonlinearConstraint`."""

    @property
    def lb(self) -> Any: ...

    @property
    def ub(self) -> Any: ...


def numbers(given: object, subject: str) -> Array:
    """`subject` begins the refusal. NumPy alone would take None for NaN, and drop an imaginary part."""
    array = np.asarray(given)
    if array.dtype.kind in "fiub":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind == "O" and all(hasattr(entry, "__float__") for entry in array.flat):
        return array.astype(np.float64)
    raise TypeError(f"{subject} {reprlib.repr(given)}, where real numbers are needed")


def one_number(given: object) -> float:
    array = numbers(given, "the objective returned")
    if array.size != 1:
        raise ValueError(f"the objective returned an array of shape {array.shape}: it must return one number")
    return array.item()


def whole(name: str, given: Any, least: int) -> int:
    number = operator.index(given)
    if number < least:
        raise ValueError(f"{name}={number} is not allowed: {name} must be {least} or more")
    return number


def read_seed(seed: Seed, rng: Seed = None) -> int:
    if seed is not None and rng is not None:
        raise TypeError("seed and rng are two names for one argument: give one")
    given = rng if seed is None else seed
    if given is None:
        return secrets.randbelow(10**9)
    if isinstance(given, np.random.SeedSequence):
        return int(given.generate_state(1, np.uint64)[0])
    if isinstance(given, np.random.Generator | np.random.RandomState):
        return int.from_bytes(given.bytes(8))
    return operator.index(given)


class Box:
    """The variables, and the points to start from."""

    def __init__(self, bounds: ArrayLike | Limits, integrality: ArrayLike | None, x0: ArrayLike | None) -> None:
        starts = None if x0 is None else np.atleast_2d(numbers(x0, "x0 is"))
        if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
            pairs = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
            if len(pairs) == 1 and starts is not None:
                pairs = pairs.repeat(starts.shape[-1], axis=0)
        else:
            pairs = np.array(list(bounds) if isinstance(bounds, zip) else bounds, dtype=object)
        if pairs.ndim != 2 or pairs.shape[1] != 2:
            raise ValueError(f"bounds is {reprlib.repr(bounds)}: give a (lower, upper) pair for each variable")
        for j, pair in enumerate(pairs.tolist()):
            if None in pair:
                raise ValueError(f"bounds[{j}] is {tuple(pair)}: a global search needs both limits")
        self.lower, self.upper = numbers(pairs, "bounds is").T.copy()
        self.dim = len(pairs)
        marks = np.asarray(False if integrality is None else integrality, dtype=bool)
        if marks.shape not in [(), (1,), (self.dim,)]:
            raise ValueError(f"integrality has shape {marks.shape}: give it {self.dim} entries, as bounds has")
        self.is_integer = np.broadcast_to(marks, self.dim)
        self.starts = np.empty((0, self.dim)) if starts is None else self._checked(starts)
        self.starts = self._rounded(self.starts)

    def _rounded(self, points: Array) -> Array:
        whole = points.round().clip(np.ceil(self.lower), np.floor(self.upper))
        return np.asarray(np.where(self.is_integer, whole, points))

    def _checked(self, starts: Array) -> Array:
        if starts.shape[1:] != (self.dim,):
            raise ValueError(f"x0 has {starts.shape[-1]} entries: give it {self.dim}, as bounds has")
        is_outside = ~((self.lower <= starts) & (starts <= self.upper)) & (self.lower <= self.upper)
        for i, j in np.argwhere(is_outside):
            raise ValueError(f"x0[{j}]={starts[i, j]} lies outside its bounds, {self.lower[j]} to {self.upper[j]}")
        return starts

    def variables(self) -> list[tuple[float, float, bool]]:
        return list(zip(self.lower.tolist(), self.upper.tolist(), self.is_integer.tolist(), strict=True))

    def some_point(self) -> Array:
        """The start, or else one at which a formula is unlikely to be singular."""
        if len(self.starts):
            return np.array(self.starts[0])
        return self._rounded(self.lower + np.linspace(0.57, 0.71, self.dim) * (self.upper - self.lower))


def link_options(options: Mapping[str, Any]) -> str:
    """As a link holds them, each after its `&`. A list repeats its key, a dict holds pairs, and None is left out."""
    pairs = []
    for key, given in options.items():
        if isinstance(given, Mapping):
            given = [f"{old}={new}" for old, new in given.items()]
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        for value in [given] if is_one else given:
            if value is not None:
                word = ("on" if value else "off") if isinstance(value, bool) else str(value)
                pairs.append(f"&{quote(key.replace('_', '-'))}={quote(word, safe='')}")
    return "".join(pairs)
