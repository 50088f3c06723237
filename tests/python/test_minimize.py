import json
import pickle
from fractions import Fraction

import evoscope
import numpy as np
import pytest
from evoscope import Optimizer, Problem, minimize
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import csr_array

BOX = [(-5, 5), (0, 9)]
DE = {"algorithm": "de,N=10", "evals": 200, "seed": 3}


def bowl(x):
    return (x[0] - 1) * (x[0] - 1) + (x[1] - 2) * (x[1] - 2)


def summary(result):
    return result.x.tolist(), result.fun, result.nfev


@pytest.mark.parametrize("algorithm", ["auto", "lshade", "cmaes", "eode,Jr=0.3"])
@pytest.mark.parametrize("name", ["cec2017:5", "cec2005:4"])
def test_it_has_the_bits_of_the_command_line(command, algorithm, name):
    options = {"algorithm": algorithm, "evals": 400, "seed": 2**64 - 1}
    expected = json.loads(command("run", "--json", problem=name, dim=10, **options))
    for vectorized in [False, True]:
        problem = Problem(name, 10, seed=options["seed"])
        result = minimize(problem, problem.bounds, vectorized=vectorized, **options)
        assert summary(result) == (expected["x"], expected["best"], expected["evaluations"])


def test_a_result_reads_like_scipys():
    result = minimize(bowl, BOX, evals=500, seed=1, x0=[1, 2.4], integrality=[False, True])
    assert (result.x.tolist(), result.fun, result["success"], result.status) == ([1, 2], 0, True, 0)
    assert 0 < result.nit <= result.nfev <= 500 and result.message in repr(result)
    assert summary(pickle.loads(pickle.dumps(result))) == summary(result)
    assert result.to_pandas().loc[0, ["x1", "nfev"]].tolist() == [2, result.nfev]
    assert "<th>nfev</th>" in result._repr_html_() and not hasattr(result, "jac")


def test_every_way_to_say_it_gives_one_search():
    def spoiling(x):
        value = bowl(x)
        x[:] = 77
        return value

    def in_columns(x):
        assert x.shape == (2, 10)
        return spoiling(x)

    ways = [
        minimize(bowl, Bounds([-5, 0], [5, 9]), **DE),
        minimize(bowl, zip([-5, 0], [5, 9], strict=True), **DE | {"seed": None, "rng": np.int64(3), "evals": 2e2}),
        minimize(lambda x, a, b: bowl(x) * a + b, np.array(BOX), (1, 0), **DE),
        minimize(lambda x, ones: bowl(x) * ones[0], BOX, np.ones(3), **DE),
        minimize(lambda x: np.array([[bowl(x)]]), BOX, **DE),
        minimize(lambda x: Fraction(bowl(x)), BOX, **DE),
        minimize(spoiling, BOX, **DE),
        minimize(spoiling, BOX, workers=map, **DE),
        minimize(in_columns, BOX, vectorized=True, **DE),
    ]
    assert [summary(way) for way in ways] == [summary(minimize(bowl, BOX, **DE))] * len(ways)


@pytest.mark.parametrize("make", [lambda: None, lambda: np.random.default_rng(1), lambda: np.random.RandomState(1)])
def test_a_drawn_seed_is_reported(make):
    first = minimize(bowl, BOX, evals=20, seed=make())
    assert summary(minimize(bowl, BOX, evals=20, seed=first.seed)) == summary(first)
    assert (minimize(bowl, BOX, evals=20, seed=make()).seed == first.seed) == (make() is not None)


def spoiling_sum(x):
    total = x[0] + x[1]
    x[:] = 0
    return total


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(
    "constraints, expected",
    [
        (LinearConstraint([1, 1], ub=1), [0, 1]),
        (LinearConstraint(csr_array([[1, 1], [1, -1]]), [5, 0], [5, np.inf]), [2.5, 2.5]),
        (NonlinearConstraint(spoiling_sum, 5, 7), [2, 3]),
        (NonlinearConstraint(lambda x: [x[0] * x[1] - 6, x[1] - x[0] - 1], 0, 0), [2, 3]),
        ({"type": "ineq", "fun": lambda x, least: x[0] - least, "args": (3,)}, [3, 2]),
        ([{"type": "eq", "fun": lambda x: x[0] - x[1]}, Bounds([-9, 4], [9, np.inf])], [4, 4]),
    ],
)
def test_scipys_constraints(constraints, expected, vectorized):
    result = minimize(bowl, BOX, constraints=constraints, vectorized=vectorized, evals=500, seed=1)
    assert result.x == pytest.approx(expected, abs=1e-4)
    assert result.success and result.maxcv < 1e-9 and result.fun == bowl(result.x)


def test_keep_feasible_spares_the_objective():
    def fussy(x):
        assert x[0] >= 2
        return bowl(x)

    kept = LinearConstraint([1, 0], lb=2, keep_feasible=True)
    result = minimize(fussy, BOX, constraints=kept, **DE | {"evals": 600})
    assert result.fun == pytest.approx(1, abs=0.1)


def test_no_answer_is_no_success():
    result = minimize(bowl, BOX, constraints=LinearConstraint([1, 0], lb=7), **DE)
    assert (result.success, result.status, result.fun) == (False, 2, bowl(result.x))
    assert result.maxcv == 7 - result.x[0] and "not feasible" in result.message
    result = minimize(lambda x: np.nan, BOX, **DE)
    assert (result.success, result.status, result.failed) == (False, 3, 200) and np.isnan(result.x).all()


def test_callbacks_in_scipys_forms():
    seen = []

    def new(intermediate_result):
        seen.append(intermediate_result.nfev)
        if len(seen) == 3:
            raise StopIteration

    result = minimize(bowl, BOX, callback=new, **DE)
    assert (seen, result.nfev, result.success, result.stop) == ([10, 20, 30], 30, False, "stopped")
    assert minimize(bowl, BOX, callback=lambda x, convergence=0: convergence >= 0.5, **DE).nfev == 100
    assert minimize(bowl, BOX, callback=lambda x, share: share >= 0.25, **DE).nfev == 50
    assert minimize(bowl, BOX, callback=lambda x, f, context: f == bowl(x), **DE).nfev == 10
    result = minimize(bowl, BOX, callback=seen.append, **DE)
    assert result.success and seen[-1].tolist() == result.x.tolist()


@pytest.mark.parametrize("fault", [ZeroDivisionError("mine"), KeyboardInterrupt(), StopIteration()])
@pytest.mark.parametrize("constraints", [(), LinearConstraint([1, 0], ub=9)])
def test_an_exception_comes_back_as_itself_with_the_best_so_far(fault, constraints):
    values = []

    def failing(x):
        if len(values) == 25:
            raise fault
        values.append(-len(values))
        return values[-1]

    with pytest.raises(type(fault)) as caught:
        minimize(failing, BOX, constraints=constraints, **DE)
    result = caught.value.evoscope_result
    assert caught.value is fault and (result.fun, result.nfev, result.failed, result.success) == (-24, 25, 0, False)


@pytest.mark.parametrize(
    "arguments, said",
    [
        ({"bounds": [1, 2]}, "pair for each variable"),
        ({"bounds": [(0, None)]}, "needs both limits"),
        ({"bounds": Bounds([0, 0], [1, np.inf])}, r"bounds\[1\]=\[0, inf\]"),
        ({"bounds": [(2, 1)], "x0": [1.5]}, r"bounds\[0\]=\[2, 1\]"),
        ({"bounds": [(0.2, 0.8)], "integrality": True}, "no whole number"),
        ({"x0": [1, 10]}, r"x0\[1\]=10.0 lies outside"),
        ({"x0": [1]}, "x0 has 1 entries"),
        ({"algorithm": "de,F=3"}, "F=3 is not allowed"),
        ({"evals": 0}, "evals=0"),
        ({"seed": -1}, "seed=-1"),
        ({"seed": 1, "rng": 1}, "give one"),
        ({"workers": 0}, "workers=0"),
        ({"workers": lambda f, items: []}, "0 answers"),
        ({"constraints": bowl}, "is no constraint"),
        ({"constraints": LinearConstraint([1, 1, 1], 0)}, "3 columns"),
        ({"constraints": NonlinearConstraint(bowl, 1, 0)}, "no number lies within"),
        ({"constraints": NonlinearConstraint(bowl, [0, 0], 1)}, "returned 1 values"),
        ({"func": lambda x: None}, "returned None"),
        ({"func": lambda x: 1j}, "real numbers"),
        ({"func": lambda x: x}, "one number"),
        ({"func": lambda x: x.sum(axis=1), "vectorized": True, **DE}, "columns"),
    ],
)
def test_bad_input_is_named(arguments, said):
    with pytest.raises((ValueError, TypeError), match=said):
        minimize(**{"func": bowl, "bounds": BOX} | arguments)


def test_ask_and_tell_is_the_same_search_and_survives_a_pickle():
    optimizer = Optimizer(BOX, evals=80, seed=1, x0=[4, 4])
    with pytest.raises(ValueError, match="2 values were given for 1 points"):
        optimizer.tell([1, 2])
    while len(points := optimizer.ask()):
        optimizer.tell(bowl(points.T), 3 - points[:, 0])
        if optimizer.result.nit in (1, 4):
            optimizer = pickle.loads(pickle.dumps(optimizer))
    whole = minimize(bowl, BOX, evals=80, seed=1, x0=[4, 4], constraints=LinearConstraint([1, 0], lb=3))
    assert summary(optimizer.result) == summary(whole) and optimizer.result.success
    state = optimizer.__getstate__()
    state["settings"]["seed"] = "2"
    with pytest.raises(ValueError, match="other points"):
        Optimizer.__new__(Optimizer).__setstate__(state)


def test_a_problem_of_every_suite_has_the_command_lines_values(command):
    for name in ["rastrigin,shift=1", "cec2005:3", "cec2014:9", "cec2017:21", "cec2022:7", "bbob:15,instance=3"]:
        problem = pickle.loads(pickle.dumps(Problem(name, 10)))
        points = np.random.default_rng(1).uniform(problem.lower, problem.upper, (11, problem.dim))
        lines = "\n".join(" ".join(map(repr, point)) for point in points.tolist())
        expected = [float(word) for word in command("eval", problem=name, dim=10, stdin=lines).split()]
        assert problem(points).tolist() == problem(np.asfortranarray(points)).tolist() == expected
        assert problem(points[::-2]).tolist() == expected[::-2] and problem(list(points[0])) == expected[0]
    assert (Problem("cec2017:5", 30).minimum, problem(np.empty((0, 10))).shape) == (500, (0,))
    with pytest.raises(ValueError, match="give 10 coordinates"):
        problem(np.zeros((10, 3)))


def test_a_problem_may_have_its_own_dimension():
    beam = Problem("welded-beam")
    best = [0.20573, 3.4705, 9.03663, 0.20573]
    assert beam.dim == 4 and beam(best) == pytest.approx(beam.minimum, rel=1e-4)
    assert (beam.constraints(best) <= 0).all() and (beam.constraints([beam.lower]) > 0).any()
    assert evoscope.Problem("gear-train").variables([12.2, 19.7, 30, 40]).tolist() == [12, 20, 30, 40]
