import threading
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from evoscope import minimize
from scipy.interpolate import CubicSpline

BOX = [(-5, 5), (0, 9)]
ABOVE = {"type": "ineq", "fun": lambda x: x[0] - 2}


class Counted:
    def __init__(self, fails_at=None):
        self.points, self.fails_at = [], fails_at

    def __call__(self, x, centre=1):
        if len(self.points) == self.fails_at:
            raise KeyboardInterrupt
        self.points.append(tuple(x))
        return (x[0] - centre) ** 2 + abs(x[1] - 2.3)


@pytest.mark.parametrize("options", [{}, {"algorithm": "de,N=10"}, {"constraints": ABOVE, "x0": [3, 3]}])
def test_the_same_call_goes_on_and_a_larger_budget_extends_it(tmp_path, options):
    options = {"bounds": BOX, "evals": 40, "journal": tmp_path / "new" / "search.journal.txt"} | options
    cut, rest, more, whole = Counted(fails_at=25), Counted(), Counted(), Counted()
    with pytest.raises(KeyboardInterrupt) as caught:
        minimize(cut, **options)
    lost = caught.value.evoscope_result
    assert lost.nfev == 25 and tuple(lost.x) in cut.points
    with options["journal"].open("a") as file:
        file.write("evaluation\t1.5 2")
    result = minimize(rest, **options)
    unbroken = minimize(whole, **options | {"journal": tmp_path, "seed": result.seed})
    assert cut.points + rest.points == whole.points and result.nfev == len(whole.points)
    assert (result.fun, result.seed, result.success) == (unbroken.fun, lost.seed, True)
    extended = minimize(more, **options | {"evals": 60})
    assert extended.fun <= result.fun and extended.nfev == result.nfev + len(more.points) > result.nfev
    assert not set(more.points) & set(whole.points)


def test_the_journal_of_another_problem_is_refused_and_left_alone(tmp_path):
    options = {"bounds": BOX, "args": (1,), "evals": 9, "journal": tmp_path / "search.txt"}
    minimize(Counted(), **options)
    written = options["journal"].read_bytes()
    for change in [{"bounds": [(-5, 6), (0, 9)]}, {"args": (2,)}, {"constraints": ABOVE}]:
        with pytest.raises(ValueError, match="it is the journal of"):
            minimize(Counted(), **options | change)
    assert options["journal"].read_bytes() == written
    (notes := tmp_path / "notes.txt").write_text("my notes")
    with pytest.raises(ValueError, match="notes.txt"):
        minimize(Counted(), **options | {"journal": notes})
    assert notes.read_text() == "my notes"


@dataclass(slots=True)
class Material:
    density: float


def holding_each_other(value):
    nodes = [[value] for _ in range(30)]
    for node in nodes:
        node.extend(nodes)
    return nodes


HOLDERS = [
    lambda value: [1, [value]],
    lambda value: {"load": {"peak": value}},
    lambda value: {"a", str(value)},
    lambda value: np.array([0] * 2000 + [value] + [0] * 2000),
    lambda value: pd.DataFrame({"name": ["a", "b"], "y": [0.5, value]}),
    lambda value: pd.DataFrame({f"y{value}": [0.5]}),
    lambda value: pd.Series([0.5], index=[value]),
    lambda value: scipy.sparse.eye(3) * value,
    lambda value: Path(f"day{value}.csv"),
    lambda value: np.ma.array([1, 2], mask=[0, value - 1]),
    lambda value: CubicSpline([0, 1, 2], [0, value, 0]),
    lambda value: [np.sin, np.cos][value - 1],
    lambda value: lambda x: value * x,
    lambda value: (value, np.random.default_rng(), threading.Lock()),
    Material,
    holding_each_other,
]


@pytest.mark.parametrize("holder", HOLDERS)
@pytest.mark.parametrize("is_bound", [False, True])
def test_a_journal_goes_on_for_equal_data_alone_wherever_they_are_held(tmp_path, holder, is_bound):
    def bowl(x, data):
        return x @ x

    def search(value, evals):
        func, args = (partial(bowl, data=holder(value)), ()) if is_bound else (bowl, (holder(value),))
        return minimize(func, BOX, args, evals=evals, journal=tmp_path)

    search(1, 5)
    assert search(1, 8).nfev == 8
    with pytest.raises(ValueError, match="other args"):
        search(2, 8)
