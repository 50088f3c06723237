"""An experiment's results, for programs, for pandas and for notebooks."""

import json
import os
from base64 import b64encode
from collections.abc import Iterable
from functools import cached_property
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any, Literal

from . import _core
from ._arguments import link_options


class Results:
    """What `experiment` returns. It prints as its tables, and a notebook shows those with a picture."""

    def __init__(self, text: str, champions: list[str], against: str | None) -> None:
        self._text, self._champions, self._against = text, champions, against

    @cached_property
    def _core(self) -> _core.Results:
        return _core.Results(self._text, self._champions)

    def _options(self, options: dict[str, Any]) -> str:
        is_chosen = options.keys() & {"against", "proposed", "show", "hide", "ablation"}
        return link_options(options if is_chosen else options | {"against": self._against})

    @property
    def runs(self) -> list[dict[str, Any]]:
        """Each run's algorithm, problem, dim, run (from 1), error, best, evaluations and seed."""
        return self._core.runs()

    def to_pandas(self, *, curves: bool = False) -> Any:
        """A DataFrame with a row for each run; or with `curves`, for its error after each of 35 numbers of
        evaluations."""
        import pandas

        if not curves:
            return pandas.DataFrame(self.runs)
        keys = ["algorithm", "problem", "dim", "run"]
        pairs = zip(self.runs, self._core.curves(), strict=True)
        rows = [[*map(run.get, keys), *point] for run, curve in pairs for point in dict(curve).items()]
        return pandas.DataFrame(rows, columns=[*keys, "evaluations", "error"])

    def report(self, format: Literal["text", "markdown", "latex", "csv", "runs"] = "text", **options: Any) -> str:
        """What `evoscope report` prints. The options are its flags, as in `proposed="mine", test="signed-rank"`."""
        return self._core.report(format, self._options(options))

    def figure(
        self,
        kind: Literal["convergence", "boxes", "targets", "lengths", "ranks"] = "convergence",
        problem: str | None = None,
        dim: int | None = None,
        **options: Any,
    ) -> "Figure":
        """One of Lab's pictures, by default of the first problem and dimension. The options are those of `report`."""
        if (svg := self._core.figure(kind, problem, dim, self._options(options))) is None:
            raise ValueError(f"these runs give no figure of {kind}")
        return Figure(svg)

    def leaderboard(self, champions: str | Iterable[str] = ()) -> "Leaderboard":
        """Ranks these runs among the recorded ones of the named champions, or of all. They must have a competition's
        problems, dimension and budget."""
        text, both = self._core.leaderboards([champions] if isinstance(champions, str) else list(champions))
        return Leaderboard(text, **json.loads(both))

    def __repr__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        options = self._options({})
        tables = tables_html(json.loads(self._core.tables(options)))
        svg = self._core.figure("targets", None, None, options) or self._core.figure("convergence", None, None, options)
        return (Figure(svg)._repr_html_() if svg else "") + tables

    def __reduce__(self) -> tuple[Any, ...]:
        return Results, (self._text, self._champions, self._against)


class Figure:
    """A picture, which a notebook shows."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as SVG."""
        if Path(path).suffix.lower() != ".svg":
            raise ValueError(f"a figure is saved as SVG, so {path} must end in .svg")
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_html_(self) -> str:
        # As an image, its styles stay out of the notebook's.
        source = f"data:image/svg+xml;base64,{b64encode(self.svg.encode()).decode()}"
        return f'<img alt="A figure of the experiment" src="{source}">'


class Leaderboard:
    """Your algorithms among the champions on record."""

    boards: list[dict[str, Any]]
    """One for each protocol and dimension, as `evoscope leaderboard --json` gives them."""

    def __init__(self, text: str, boards: list[dict[str, Any]], tables: list[dict[str, Any]]) -> None:
        self._text, self.boards, self._tables = text, boards, tables

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each algorithm on each board, and a column for each measure."""
        import pandas

        return pandas.DataFrame(
            {"protocol": board["protocol"], "dim": board["dim"], "place": entry["scores"][0]["place"]}
            | {key: entry[key] for key in ("algorithm", "origin", "complete")}
            | {score["measure"]: score["value"] for score in entry["scores"]}
            for board in self.boards
            for entry in board["entries"]
        )

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return tables_html(self._tables)


def tables_html(tables: list[dict[str, Any]]) -> str:
    """A note that several tables share stands under the first."""
    said: set[str] = set()
    parts = []
    for table in tables:
        parts.append(table_html(table | {"notes": [note for note in table["notes"] if note not in said]}))
        said.update(table["notes"])
    return "".join(parts)


def table_html(table: dict[str, Any]) -> str:
    headings = table["headings"]
    style = "padding:2px 8px;white-space:nowrap;text-align:"
    sides = [f'style="{style}{"right" if one["numeric"] else "left"}"' for one in headings]
    rows = []
    if any(one["group"] for one in headings):
        groups = groupby(one["group"] for one in headings)
        rows.append(
            [f'<th colspan="{len(list(run))}" style="text-align:center">{escape(name)}</th>' for name, run in groups]
        )
    rows.append([f"<th {side}>{escape(one['name'])}</th>" for side, one in zip(sides, headings, strict=True)])
    body = [
        [f"<td {side}>{cell_html(cell)}</td>" for side, cell in zip(sides, row["cells"], strict=True)]
        for row in table["rows"]
    ]
    head, rest = ("".join(f"<tr>{''.join(row)}</tr>" for row in part) for part in (rows, body))
    notes = "".join(f"<p><small>{escape(note)}</small></p>" for note in table["notes"])
    title = f"<p><b>{escape(table['title'])}</b><br>{escape(table['caption'])}</p>"
    return f"{title}<table><thead>{head}</thead><tbody>{rest}</tbody></table>{notes}"


def cell_html(cell: dict[str, Any]) -> str:
    text = f"<b>{escape(cell['text'])}</b>" if cell["bold"] else escape(cell["text"])
    detail = cell["detail"] and f'<span style="opacity:0.7">{escape(cell["detail"])}</span>'
    return " ".join(part for part in (text, detail, escape(cell["mark"])) if part)
