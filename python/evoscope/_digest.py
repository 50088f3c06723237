"""A digest of a function's arguments, which is the same in another process if their data are."""

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from datetime import date, time, timedelta
from enum import Enum
from functools import partial
from inspect import isclass, ismodule, isroutine
from numbers import Number
from random import Random
from types import CellType
from typing import Any

import numpy as np


def digest(given: object) -> str:
    # Each object is hashed once, since they may refer to one another. It is kept, so that its id is not used again.
    seen: dict[int, tuple[object, str]] = {}

    def inner(one: object) -> str:
        if id(one) not in seen:
            seen[id(one)], hashed = (one, ""), hashlib.sha256()
            for part in parts(one, inner):
                data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
                hashed.update(hashlib.sha256(data).digest())
            seen[id(one)] = one, hashed.hexdigest()[:16]
        return seen[id(one)][1]

    return inner(given)


def parts(given: Any, inner: Callable[[object], str]) -> Iterator[str | bytes]:
    if isinstance(given, np.generic):
        yield repr(given.item())
    elif given is None or isinstance(given, Number | str | bytes | bytearray | range | Enum | date | time | timedelta):
        yield repr(given)
    elif isinstance(given, os.PathLike):
        yield repr(os.fspath(given))
    elif isclass(given) or ismodule(given):
        yield given.__name__
    elif isroutine(given) or isinstance(given, np.ufunc):
        yield inner((getattr(given, "__name__", ""), captured(given)))
    elif isinstance(given, partial):
        yield inner((given.func, given.args, given.keywords))
    elif isinstance(given, Mapping):
        yield from sorted(map(inner, given.items()))
    elif isinstance(given, Set):
        yield from sorted(map(inner, given))
    elif isinstance(given, Sequence):
        yield from map(inner, given)
    elif hasattr(given, "tocoo"):
        sparse = given.tocoo()
        yield inner((sparse.shape, sparse.nonzero(), sparse.data))
    elif hasattr(given, "__array__"):
        # A tensor that keeps gradients, or lies on a GPU, gives no array.
        array = np.asarray(given.tolist() if hasattr(given, "detach") else given)
        yield repr((array.shape, array.dtype))
        yield inner(array.tolist()) if array.dtype.hasobject else array.tobytes()
        yield np.asarray(np.ma.getmask(given)).tobytes()
        # The labels of pandas.
        yield from map(inner, getattr(given, "axes", []))
    else:
        yield type(given).__name__
        # Whatever a generator's state, its noise is of the same kind.
        if not isinstance(given, np.random.Generator | np.random.RandomState | Random):
            yield inner(state(given))


def state(given: object) -> object:
    """What pickle would keep. It cannot keep locks and connections, which differ in each process anyway."""
    try:
        reduced = given.__reduce_ex__(4)
    except Exception:
        return None
    return reduced if isinstance(reduced, str) else reduced[1:3]


def captured(function: Any) -> list[object]:
    """A method's object, and a function's defaults and closure."""
    cells = [cell.cell_contents for cell in getattr(function, "__closure__", None) or () if cell != CellType()]
    return [getattr(function, "__self__", None), getattr(function, "__defaults__", None), *cells]
