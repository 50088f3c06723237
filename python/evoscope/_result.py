"""What a search has found."""

from html import escape
from typing import Any

import numpy as np

from ._arguments import Array


class Record(dict[str, Any]):
    """A dict whose keys are also attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return [*self, "to_pandas"]


class OptimizeResult(Record):
    """Like SciPy's of that name."""

    x: Array
    """The best point. It is all NaN if no point had a value."""
    fun: float
    success: bool
    """Whether the search came to its own end, which may be its budget, with a feasible point."""
    status: int
    """0 for success, 1 if stopped or still under way, 2 if no point was feasible, 3 if none had a value."""
    message: str
    stop: str | None
    """Why it ended, in a word such as "budget" or "converged"."""
    nfev: int
    nit: int
    """How many batches were evaluated."""
    failed: int
    """How many evaluations gave NaN or an infinity."""
    maxcv: float
    """By how much `x` misses the constraint that it misses most."""
    seed: int

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        return "\n".join(f"{key:>{width}}: {value}" for key, value in self.items())

    def _repr_html_(self) -> str:
        rows = (
            f'<tr><th>{escape(k)}</th><td style="text-align:left">{escape(str(v))}</td></tr>' for k, v in self.items()
        )
        return f"<table>{''.join(rows)}</table>"

    def to_pandas(self) -> Any:
        """A DataFrame of one row, with the columns x0, x1 and so on for the point, ready for `pandas.concat`."""
        import pandas

        point = {f"x{j}": value for j, value in enumerate(np.asarray(self.x).tolist())}
        return pandas.DataFrame([point | {key: value for key, value in self.items() if key != "x"}])
