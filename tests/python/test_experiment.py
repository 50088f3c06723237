import copy
import csv
import io
import pickle
from functools import partial

import evoscope
import numpy as np
import pytest

SMALL = {"problems": "cec2017:5-6", "dim": 10, "runs": 2, "evals": 120}


def sampler(problem, rng, size=50):
    while True:
        problem(rng.uniform(-100, 100, (size, problem.dim)))


def like_de(problem, rng):
    settings = {"algorithm": "de,N=10", "evals": problem.budget + 5, "seed": problem.seed}
    evoscope.minimize(copy.deepcopy(problem), problem.bounds, vectorized=True, **settings)


def stored(folder, kind):
    lines = (folder / "experiment.runs.txt").read_text().splitlines()
    return sorted(line.split("\t")[1:-1] for line in lines if line.startswith(kind))


@pytest.mark.parametrize("problems", ["cec2005:4", "bbob:1", "cec2022:1", "welded-beam"])
def test_a_python_algorithm_is_counted_seeded_and_recorded_as_a_built_in_one(problems, tmp_path, command):
    plan = {"dim": 2, "runs": 2, "evals": 333, "target": 1e-2}
    evoscope.experiment(["de,N=10", like_de], problems, out=tmp_path / "python", **plan)
    command("experiment", algorithm="de,N=10", problem=problems, out=tmp_path / "command", **plan)
    expected = stored(tmp_path / "command", "run\t")
    assert stored(tmp_path / "python", "run\t") == expected and len(expected) == 2
    if problems != "welded-beam":
        own = stored(tmp_path / "python", "import")
        assert [run[1 : len(expected[0])] for run in own] == [run[1:] for run in expected]


def test_the_results_are_the_command_lines_and_suit_pandas_and_notebooks(tmp_path, command):
    results = evoscope.experiment({"<mine>": sampler, "lshade": "lshade"}, out=tmp_path, **SMALL)
    assert repr(results) == command("report", tmp_path, against="<mine>") == repr(pickle.loads(pickle.dumps(results)))
    options = {"proposed": "lshade", "alpha": 0.1}
    assert results.report("latex", **options) == command("report", tmp_path, format="latex", **options)
    rows = list(csv.DictReader(io.StringIO(command("report", tmp_path, format="runs"))))
    frame = results.to_pandas()
    assert frame.error.tolist() == [float(row["error"]) for row in rows] and set(frame.evaluations) == {120}
    curves = results.to_pandas(curves=True)
    assert curves[curves.evaluations == 120].error.tolist() == frame.error.tolist()
    page = results._repr_html_()
    assert "<table>" in page and "<img" in page and "&lt;mine&gt;" in page and "<mine>" not in page
    assert "Final errors on cec2017:6" in results.figure("boxes", "cec2017:6").svg
    with pytest.raises(ValueError, match="colour"):
        results.report(colour="red")


def test_it_goes_on_from_its_folder_but_not_with_another_algorithm_of_the_same_name(tmp_path):
    calls = []

    def mine(problem, rng):
        calls.append(problem.name)
        if len(calls) == 4:
            raise KeyboardInterrupt
        sampler(problem, rng)

    with pytest.raises(KeyboardInterrupt) as caught:
        evoscope.experiment([mine], out=tmp_path, **SMALL)
    assert len(caught.value.evoscope_result.runs) == 3
    results = evoscope.experiment([mine], out=tmp_path, **SMALL)
    # One stored run of each problem is made again, to see that the algorithm is the same.
    assert len(calls) == 4 + 2 + 1
    assert results.runs == evoscope.experiment({"mine": sampler}, workers=2, **SMALL).runs
    with pytest.raises(ValueError, match="no longer gives"):
        evoscope.experiment({"mine": lambda problem, rng: problem(np.ones(10))}, out=tmp_path, **SMALL)
    renamed = evoscope.experiment(["de", partial(sampler, size=7)], out=tmp_path, **SMALL)
    assert {run["algorithm"] for run in renamed.runs} == {"de", "sampler,size=7"}


def test_no_algorithm_outlasts_its_budget_or_leaves_the_box():
    def stubborn(problem, rng):
        assert problem([1e9, -1e9]) == problem([100, -100]) == 20_000 and problem.evaluations == 2
        while True:
            try:  # noqa: SIM105
                problem(np.zeros((7, 2)) + 1)
            except Exception:
                pass

    (run,) = evoscope.experiment(stubborn, "sphere", 2, runs=1, evals=20).runs
    assert (run["evaluations"], run["error"]) == (20, 2)


def test_it_stands_beside_the_champions_on_record():
    def guess(problem, rng):
        problem(rng.uniform(-100, 100, (9, problem.dim)))

    results = evoscope.experiment([guess], "cec2017:5-7", 10, runs=3, champions=["lshade", "jso"])
    means = results.to_pandas().groupby("algorithm").error.agg(["mean", "size"])
    assert means["size"].to_dict() == {"guess": 9, "jso": 9, "lshade": 9} and means["mean"].idxmax() == "guess"
    board = results.leaderboard(["lshade", "jso"])
    assert board.to_pandas().set_index("algorithm").place["guess"] == 3
    assert "guess" in repr(board) and "guess" in board._repr_html_()
    with pytest.raises(ValueError, match="evaluations"):
        evoscope.experiment([guess], champions="lshade", **SMALL)


@pytest.mark.parametrize(
    "algorithms, said",
    [
        ([], "no algorithm"),
        ([lambda *_: 0, lambda *_: 1], "two algorithms are named"),
        ([lambda *_: 0], "without evaluating"),
        ({"a\tb": sampler}, "no name"),
        (["dee"], "unknown algorithm"),
        ([lambda problem, _: problem([1])], "run 1 of <lambda> on cec2017:5"),
    ],
)
def test_bad_input_is_named(algorithms, said):
    with pytest.raises(ValueError, match=said):
        evoscope.experiment(algorithms, **SMALL)
