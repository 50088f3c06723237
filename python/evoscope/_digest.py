"""A digest of a function's arguments, which is the same in another process if their data are."""

import hashlib
import os
from collections.abc import Iterator, Mapping, Sequence, Set
from datetime import date, time, timedelta
from enum import Enum
from functools import partial
from inspect import isclass, ismodule, isroutine
from numbers import Number
from typing import Any

import numpy as np


def digest(given: object, within: tuple[int, ...] = ()) -> str:
    """`within` are the ids of the objects that hold this one."""
    hashed = hashlib.sha256()
    for part in [] if id(given) in within else parts(given, (*within, id(given))):
        hashed.update(hashlib.sha256(part.encode(errors="surrogatepass") if isinstance(part, str) else part).digest())
    return hashed.hexdigest()[:16]


def parts(given: Any, within: tuple[int, ...]) -> Iterator[str | bytes]:
    inner = partial(digest, within=within)
    if isinstance(given, np.generic):
        yield repr(given.item())
    elif given is None or isinstance(given, Number | str | bytes | bytearray | range | Enum | date | time | timedelta):
        yield repr(given)
    elif isinstance(given, os.PathLike):
        yield repr(os.fspath(given))
    elif isclass(given) or ismodule(given) or isroutine(given):
        yield getattr(given, "__name__", "")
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
        # The labels of pandas.
        yield from map(inner, getattr(given, "axes", []))
    else:
        yield type(given).__name__
        yield inner(public_attributes(given))


def public_attributes(given: object) -> dict[str, Any]:
    """Private ones are mostly caches, locks and connections, which differ in each process."""
    slots = [name for kind in type(given).__mro__ for name in getattr(kind, "__slots__", ())]
    names = [*getattr(given, "__dict__", {}), *slots]
    return {name: getattr(given, name, None) for name in names if not name.startswith("_")}
