"""Fitting a model to a table."""

import csv
import io
import json
import math
import os
from collections.abc import Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np

from . import _core
from ._arguments import Array, Seed, read_seed
from ._result import Record

Range = float | tuple[float | None, float | None]

# Columns in memory leave nothing to guess.
AS_WRITTEN: dict[str, str | int] = {
    "encoding": "utf-8",
    "separator": "comma",
    "decimal": "point",
    "header": 1,
    "summaries": "keep",
}


class FitResult(Record):
    """What `evoscope fit --json` prints, as a dict whose keys are also attributes."""

    parameters: dict[str, dict[str, Any]]
    """For each name its `value`, `stderr` and `interval`. An end that the data leave open is None."""
    derived: dict[str, dict[str, Any]]
    covariance: Array
    """In the order of the parameters. It is NaN for one that has no standard error."""
    correlation: Array
    rss: float
    aicc: float | None
    pattern: str | None
    """A warning, if the residuals are more than noise."""
    notes: list[str]

    def _rows(self) -> dict[str, list[float]]:
        rows = {}
        for name, one in (self.parameters | self.derived).items():
            low, high = one.get("interval") or (math.nan, math.nan)
            ends = [-math.inf if low is None else low, math.inf if high is None else high]
            rows[name] = np.array([one["value"], one["stderr"], *ends], dtype=float).tolist()
        return rows

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(map(len, rows))
        lines = [" " * width + "".join(f"{title:>14}" for title in ("value", "stderr", "95% low", "95% high"))]
        lines += [f"{name:<{width}}" + "".join(f"{cell:14.6g}" for cell in row) for name, row in rows.items()]
        return "\n".join([*lines, *filter(None, [self["reason"], self.pattern]), *self.notes])

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"

    def png(self) -> bytes:
        """The figure as PNG, in the system's fonts."""
        if "files" not in self:
            raise ValueError("this fit has no figure: make it with files=True")
        return _core.png(self["files"]["svg"])

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each parameter and derived value. An open end is infinite."""
        import pandas

        return pandas.DataFrame.from_dict(self._rows(), orient="index", columns=["value", "stderr", "low", "high"])


def as_csv(columns: Any) -> bytes:
    cells = {name: np.asarray(values, dtype=object).tolist() for name, values in columns.items()}
    if len({len(values) for values in cells.values()}) > 1:
        raise ValueError("the columns must be equally long: fill the shorter ones with NaN")

    def cell(value: Any) -> str:
        return "" if value is None or str(value) in ("nan", "NaT", "<NA>") else str(value)

    text = io.StringIO()
    csv.writer(text).writerows([cells, *(map(cell, row) for row in zip(*cells.values(), strict=True))])
    return text.getvalue().encode()


def as_range(name: str, given: Range) -> str:
    ends = (given, given) if np.asarray(given).ndim == 0 else given
    low, high = ("" if math.isinf(end) or math.isnan(end) else repr(end) for end in np.array(ends, float).tolist())
    return f"{name}={low}..{high}"


def listed(given: Any) -> list[str]:
    return [str(item) for item in given] if isinstance(given, Iterable) and not isinstance(given, str) else [str(given)]


def fit(
    data: str | os.PathLike[str] | bytes | Mapping[str, Any] | Any,
    model: str,
    *,
    bounds: Mapping[str, Range] | None = None,
    sigma: str | float | Iterable[str] = (),
    absolute_sigma: bool = False,
    loss: str = "squares",
    exclude: int | str | Iterable[int | str] = (),
    compare: str | Iterable[str] = (),
    at: float | str | Iterable[float] = (),
    skip_bad_rows: bool = False,
    files: bool = False,
    algorithm: str = "auto",
    evals: int | None = None,
    seed: Seed = None,
    **reading: str | int,
) -> FitResult:
    """Fits a model such as "v = Vmax*S/(Km[enzyme] + S)", with no starting values.

    `data` is a file's path or bytes, a DataFrame, or a dict of columns. `bounds` gives a parameter a pair of limits,
    of which either may be None, or one value to pin it. The other arguments are the command line's flags, those on
    how to read a file among them. Rows are numbered as in a file, so a DataFrame's first is row 2. With `files`,
    the result's `files` hold the figure and the tables as text, under "svg", "csv" and "latex".

    >>> result = fit({"x": [1, 2, 3, 4], "y": [3, 12, 27, 48]}, "y = a*x^b", seed=1)
    >>> round(result.parameters["b"]["value"], 6)
    2.0
    """
    if isinstance(data, str | os.PathLike):
        table = Path(data).read_bytes()
    elif isinstance(data, bytes):
        table = data
    elif hasattr(data, "items"):
        table, reading = as_csv(data), {**AS_WRITTEN, **reading}
    else:
        raise TypeError(f"data must be a path, bytes, a DataFrame or a dict of columns, not {type(data).__name__}")
    if not isinstance(model, str):
        raise TypeError('model must be a formula in a string, such as "y = a*exp(-k*x)"')
    pairs: list[tuple[str, object]] = [
        ("model", model),
        *(("param", as_range(name, given)) for name, given in (bounds or {}).items()),
        *(("compare", other) for other in listed(compare)),
        *((key, ",".join(listed(given))) for key, given in [("sigma", sigma), ("exclude", exclude), ("at", at)]),
        ("absolute-sigma", int(absolute_sigma)),
        ("skip-bad-rows", int(skip_bad_rows)),
        ("loss", loss),
        ("algorithm", algorithm),
        ("evals", "" if evals is None else evals),
        ("seed", read_seed(seed)),
        *((key.replace("_", "-"), value) for key, value in reading.items()),
    ]
    link = "#/solve?" + "&".join(f"{key}={quote(str(value), safe='')}" for key, value in pairs if value != "")
    text, made = _core.fit(link, table, files)
    report = json.loads(text) | ({"files": dict(zip(["svg", "csv", "latex"], made, strict=True))} if made else {})
    return FitResult(report | {key: np.array(report[key], dtype=float) for key in ("covariance", "correlation")})
