"""Every statistic of a report, computed again with SciPy from the runs' CSV alone."""

import csv
import io
import json
import math
import subprocess
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import pytest
from conftest import BINARY

stats = pytest.importorskip("scipy.stats")
csgraph = pytest.importorskip("scipy.sparse.csgraph")
numpy = pytest.importorskip("numpy")
multitest = pytest.importorskip("statsmodels.stats.multitest")


class Run(NamedTuple):
    """Tuples sort as Deb's rules do."""

    violation: float
    counted: float
    rounding: float


Sample = dict[int, Run]
Row = dict[str, str]


def evoscope(folder: Path, line: str) -> str:
    return subprocess.check_output([BINARY, *line.split()], cwd=folder, text=True, stderr=subprocess.DEVNULL)


def tied(values: list[float], roundings: list[float]) -> list[float]:
    """Each value as the lowest that overlapping intervals link it to."""
    value, rounding = numpy.array(values), numpy.array(roundings)
    _, groups = csgraph.connected_components(abs(value[:, None] - value) <= rounding[:, None] + rounding)
    return [value[groups == group].min() for group in groups]


def ranks(keys: list[Any]) -> list[float]:
    return list(stats.rankdata([sorted(keys).index(key) for key in keys]))


def feasible(sample: Sample) -> list[Run]:
    return [run for run in sample.values() if run.violation == 0]


def summary(sample: Sample) -> dict[str, Any]:
    values = [run.counted for run in feasible(sample)]
    violations = [run.violation for run in sample.values() if run.violation > 0]
    expected = dict.fromkeys(["best", "worst", "median", "mean", "std", "violation"])
    if values:
        # Subtracting the least keeps NumPy's own rounding out of a constant sample.
        spread = numpy.std(numpy.array(values) - min(values), ddof=1) if len(values) > 1 else 0
        centre = {"median": numpy.median(values), "mean": numpy.mean(values), "std": spread}
        expected |= {"best": min(values), "worst": max(values), **centre}
    if violations:
        expected["violation"] = numpy.mean(violations)
    return expected | {"runs": len(sample), "feasible": len(values)}


def comparison(ours: Sample, theirs: Sample) -> dict[str, Any]:
    runs = [*ours.values(), *theirs.values()]
    is_feasible = all(run.violation == 0 for run in runs)
    roundings = [run.rounding if is_feasible else 0 for run in runs]
    values = tied([run.counted for run in runs], roundings) if is_feasible else ranks([run[:2] for run in runs])
    a, b = numpy.split(numpy.array(values) - min(values), [len(ours)])
    pairs = [(list(ours).index(run), list(theirs).index(run)) for run in ours if run in theirs]
    gaps = [(values[i] - values[len(a) + j], roundings[i] + roundings[len(a) + j]) for i, j in pairs]
    differences = [gap for gap, _ in gaps if gap == 0]
    if gaps := [gap for gap in gaps if gap[0] != 0]:
        sizes = tied([abs(gap) for gap, _ in gaps], [rounding for _, rounding in gaps])
        differences += [math.copysign(size, gap) for size, (gap, _) in zip(sizes, gaps, strict=True)]
    rank_sum, is_constant = stats.mannwhitneyu(b, a), len(set(values)) == 1
    t_tests = {
        name: (1 if is_constant else stats.ttest_ind(a, b, equal_var=pools).pvalue) if is_feasible else None
        for name, pools in [("p_pooled", True), ("p_welch", False)]
    }
    return t_tests | {
        "p_rank_sum": 1 if is_constant else rank_sum.pvalue,
        "p_signed_rank": stats.wilcoxon(differences).pvalue if gaps else 1,
        "a12": rank_sum.statistic / len(a) / len(b),
    }


def standings(samples: list[Sample]) -> list[float]:
    """By share feasible, then mean violation, then mean."""
    summaries = [summary(sample) for sample in samples]
    roundings = [numpy.mean([run.rounding for run in feasible(sample)] or [0]) for sample in samples]
    means = tied([one["mean"] or 0 for one in summaries], roundings)
    shares = [-one["feasible"] / one["runs"] for one in summaries]
    return ranks(list(zip(shares, [one["violation"] or 0 for one in summaries], means, strict=True)))


def check_across(pairs: list[list[Sample]], found: Any) -> None:
    """Wilcoxon's test of the means, where some of those tie and some of their differences do."""
    gains = []
    for pair in pairs:
        roundings = [numpy.mean([run.rounding for run in sample.values()]) for sample in pair]
        ours, theirs = tied([summary(sample)["mean"] for sample in pair], roundings)
        gains.append((theirs - ours, sum(roundings)))
    expected, differences = (len(pairs), 0, 0, 1), [0.0 for gain, _ in gains if gain == 0]
    if gains := [gain for gain in gains if gain[0] != 0]:
        sizes = tied([abs(gain) for gain, _ in gains], [rounding for _, rounding in gains])
        signed = numpy.append(numpy.copysign(sizes, [gain for gain, _ in gains]), differences)
        sums = [stats.wilcoxon(side, alternative="greater").statistic for side in (signed, -signed)]
        expected = (len(pairs), *sums, stats.wilcoxon(signed).pvalue)
    assert (found["problems"], found["r_plus"], found["r_minus"], found["p"]) == pytest.approx(expected)


def check_dimension(table: dict[str, dict[str, Sample]], cells: list[Any], totals: Any) -> None:
    """`table` is by problem, then by algorithm."""
    names = [algorithm["name"] for algorithm in totals["algorithms"]]
    for name, counts in zip(names, totals["algorithms"], strict=True):
        own = [cell for cell in cells if cell["algorithm"] == name]
        assert [cell["problem"] for cell in own] == [problem for problem, row in table.items() if name in row]
        tests = []
        for cell in own:
            row = table[cell["problem"]]
            expected = summary(row[name])
            if name != names[0]:
                expected |= comparison(row[name], row[names[0]])
                tests.append((expected["p_rank_sum"], expected["a12"], cell))
            for key, value in expected.items():
                assert cell[key] == (value and pytest.approx(value, rel=1e-9, abs=0)), (key, cell)
        outcomes, holm = [], 0.0
        for k, (p, a12, cell) in enumerate(sorted(tests, key=lambda test: test[0])):
            holm = min(1, max(holm, (len(tests) - k) * p))
            outcomes.append("tie" if holm >= 0.05 else "win" if a12 > 0.5 else "loss")
            assert (cell["p_holm"], cell["outcome"]) == (pytest.approx(holm), outcomes[-1])
        assert [counts[key] for key in ("wins", "ties", "losses")] == [*map(outcomes.count, ("win", "tie", "loss"))]

    for found in totals["wilcoxon"]:
        pairs = [[row[found["name"]], row[names[0]]] for row in table.values() if found["name"] in row]
        check_across([pair for pair in pairs if all(len(feasible(one)) == len(one) for one in pair)], found)

    rows = numpy.array([standings([row[name] for name in names]) for row in table.values() if len(row) == len(names)])
    (n, k), friedman, test = rows.shape, totals["friedman"], stats.friedmanchisquare(*rows.T)
    assert (friedman["problems"], friedman["ranks"]) == (n, pytest.approx(rows.mean(axis=0)))
    assert (friedman["statistic"], friedman["p"]) == pytest.approx((test.statistic, test.pvalue))
    nemenyi = stats.studentized_range.ppf(0.95, k, math.inf) / math.sqrt(2) * math.sqrt(k * (k + 1) / (6 * n))
    assert friedman["critical_difference"] == pytest.approx(nemenyi)


def check(folder: Path, sources: str = "a") -> list[Row]:
    warnings.simplefilter("ignore")
    rows = list(csv.DictReader(io.StringIO(evoscope(folder, f"report {sources} --format runs"))))
    tables: Any = defaultdict(lambda: defaultdict(lambda: defaultdict(dict)))
    for row in rows:
        run = Run(*(float(row[column] or 0) for column in Run._fields))
        tables[int(row["dim"])][row["problem"]][row["algorithm"]][int(row["run"])] = run
    (report,) = json.loads(evoscope(folder, f"report {sources} --json"))["experiments"]
    assert [totals["dim"] for totals in report["dimensions"]] == list(tables)
    for totals in report["dimensions"]:
        cells = [cell for cell in report["cells"] if cell["dim"] == totals["dim"]]
        check_dimension(tables[totals["dim"]], cells, totals)
    return rows


def experiment(folder: Path, algorithms: list[str], rest: str) -> None:
    evoscope(folder, f"experiment {' '.join(f'--algorithm {name}' for name in algorithms)} {rest} --out a")


# The step function gives many ties and constant samples. The sizes reach each of SciPy's methods.
@pytest.mark.parametrize("runs", [2, 6, 12, 30, 60])
def test_samples_of_every_size(tmp_path: Path, runs: int) -> None:
    algorithms = ["de,N=10", "jde,N=10", "ode,N=10", "random", "de,N=10,repair=clip"]
    experiment(tmp_path, algorithms, f"--problem step,sphere,levy --dim 1,4 --evals 400 --runs {runs}")
    rows = check(tmp_path)
    assert len(rows) == 30 * runs
    assert all(float(row["counted"]) == pytest.approx(float(row["error"]), rel=1e-11, abs=0) for row in rows)


@pytest.mark.parametrize("target", ["", "--target 1e-5"])
def test_zeros_and_local_minima_that_differ_by_rounding(tmp_path: Path, target: str) -> None:
    algorithms = ["de,N=20,strategy=best/1,F=0.8", "jde,N=10", "de,N=15"]
    problems = "--problem rastrigin,shift=1,ackley,schwefel,cec2014:9,cec2005:9"
    experiment(tmp_path, algorithms, f"{problems} --dim 2,10 --evals 15000 --runs 20 {target}")
    rows = check(tmp_path)
    for row in rows:
        error, zero = float(row["error"]), 1e-5 if target else 1e-8 if row["problem"].startswith("cec") else 0
        assert float(row["counted"]) == (0 if error <= zero else pytest.approx(error, rel=1e-11, abs=1e-8))
    assert any(0 < float(row["counted"]) < float(row["error"]) for row in rows)
    assert any(0 == float(row["counted"]) < float(row["error"]) for row in rows)


def test_values_and_infeasible_runs(tmp_path: Path) -> None:
    formulas = ["x^2+y^2-10", "x^2+y^2-10,minimum=0", "x+y,subject-to=x^2+y^2<=0.05", "x+y,subject-to=x^2+y^2<=-1"]
    problems = " ".join(f"--problem formula:{formula}" for formula in formulas)
    experiment(tmp_path, ["de", "cmaes", "random"], f"{problems} --dim 2 --evals 400 --runs 15")
    rows = check(tmp_path)
    assert {row["measure"] for row in rows} == {"value"}
    assert 45 < sum(row["counted"] == "" for row in rows) < 90


def test_missing_runs_and_imports_with_few_digits(tmp_path: Path) -> None:
    experiment(tmp_path, ["de,N=6", "jde,N=6"], "--problem cec2014:8-10 --dim 2 --runs 25 --shard 2/3")
    rows = list(csv.DictReader(io.StringIO(evoscope(tmp_path, "report a --format runs"))))
    (tmp_path / "mine").mkdir()
    for number in (8, 9):
        errors = [f"{float(row['error']):.6e}" for row in rows if row["problem"] == f"cec2014:{number}"]
        (tmp_path / f"mine/Mine_{number}_2.txt").write_text((" ".join(errors) + "\n") * 14)
    assert len(check(tmp_path, "a --import mine")) > len(rows) == 50


METHODS = {"holm": "holm", "hochberg": "simes-hochberg", "bonferroni": "bonferroni", "fdr": "fdr_bh"}
CLASSES = {"Unimodal": [1, 2, 3], "Multimodal": range(4, 17), "Hybrid": range(17, 23), "Composition": range(23, 31)}


def decided(tests: list[tuple[float, float]], correction: str, alpha: float) -> list[tuple[Any, Any, str]]:
    """Each test is its p, and a number above 0 if it leans to a win."""
    raw = [p for p, _ in tests]
    adjusted = raw if correction == "none" else multitest.multipletests(raw, method=METHODS[correction])[1]
    return [
        (pytest.approx(p), pytest.approx(after), "tie" if after >= alpha else "win" if lean > 0 else "loss")
        for (p, lean), after in zip(tests, adjusted, strict=True)
    ]


def counts(outcomes: list[str]) -> list[int]:
    return [outcomes.count(one) for one in ("win", "tie", "loss")]


@pytest.fixture(scope="module")
def cec(tmp_path_factory: pytest.TempPathFactory) -> tuple[Path, Any]:
    """Thirty functions: the folder, and the counted errors by algorithm, problem and run."""
    folder = tmp_path_factory.mktemp("cec")
    algorithms = ["jde,N=12", "de,N=12", "random", "cmaes", "de,N=12,F=0.6..0.9:0.1"]
    experiment(folder, algorithms, "--problem cec2014 --dim 10 --evals 600 --runs 10")
    errors: Any = defaultdict(lambda: defaultdict(list))
    for row in csv.DictReader(io.StringIO(evoscope(folder, "report a --format runs"))):
        errors[row["algorithm"]][row["problem"]].append(float(row["counted"]))
    return folder, {name: numpy.array(list(rows.values())) for name, rows in errors.items()}


@pytest.mark.parametrize(
    ("correction", "alpha", "side"),
    [
        ("holm", 0.05, "against"),
        ("holm", 0.01, "proposed"),
        ("hochberg", 0.1, "proposed"),
        ("bonferroni", 0.2, "against"),
        ("fdr", 0.05, "proposed"),
        ("none", 0.001, "against"),
    ],
)
def test_what_a_reviewer_asks_for(cec: tuple[Path, Any], correction: str, alpha: float, side: str) -> None:
    folder, errors = cec
    flags = f"--{side} de,N=12 --correction {correction} --alpha {alpha} --success 30"
    (report,) = json.loads(evoscope(folder, f"report a --json {flags}"))["experiments"]
    (totals,), names = report["dimensions"], ["jde,N=12", "de,N=12", "random", "cmaes"]
    rivals, ours, sign = [0, 2, 3], errors["de,N=12"], 1 if side == "against" else -1
    means = numpy.array([errors[name].mean(axis=1) for name in names]).T
    places = stats.rankdata(means, axis=1)

    for k in rivals:
        cells = [cell for cell in report["cells"] if cell["algorithm"] == names[k]]
        sums = stats.mannwhitneyu(ours, errors[names[k]], axis=1)
        leans = sign * (sums.statistic / 100 - 0.5)
        expected = decided(list(zip(sums.pvalue, leans, strict=True)), correction, alpha)
        assert [(cell["p_rank_sum"], cell["p_adjusted"], cell["outcome"]) for cell in cells] == expected
        assert [cell["a12"] for cell in cells] == pytest.approx(0.5 + leans)
        assert [cell["success_rate"] for cell in cells] == pytest.approx((errors[names[k]] <= 30).mean(axis=1))
        for found, (name, numbers) in zip(totals["classes"], CLASSES.items(), strict=True):
            tally, rows = found["algorithms"][k], [number - 1 for number in numbers]
            assert (found["class"], found["ranks"]) == (name, pytest.approx(places[rows].mean(axis=0)))
            assert [tally["wins"], tally["ties"], tally["losses"]] == counts([expected[row][2] for row in rows])
    assert any(0 < cell["success_rate"] < 1 for cell in report["cells"])

    gains = [sign * (means[:, 1] - means[:, k]) for k in rivals]
    r_plus = [stats.wilcoxon(gain, alternative="greater").statistic for gain in gains]
    r_minus = [stats.wilcoxon(-gain, alternative="greater").statistic for gain in gains]
    tests = [(stats.wilcoxon(gain).pvalue, r_plus[k] - r_minus[k]) for k, gain in enumerate(gains)]
    assert [(one["r_plus"], one["r_minus"]) for one in totals["wilcoxon"]] == list(zip(r_plus, r_minus, strict=True))
    assert [(one["p"], one["p_adjusted"], one["outcome"]) for one in totals["wilcoxon"]] == decided(
        tests, correction, alpha
    )

    ranks, error = places.mean(axis=0), math.sqrt(4 * 5 / (6 * 30))
    z = [sign * (ranks[1] - ranks[k]) / error for k in rivals]
    tests = [(2 * stats.norm.sf(abs(one)), one) for one in z]
    assert stats.friedmanchisquare(*means.T).pvalue < alpha
    assert [one["z"] for one in totals["control"]] == pytest.approx(z)
    assert [(one["p"], one["p_adjusted"], one["outcome"]) for one in totals["control"]] == decided(
        tests, correction, alpha
    )
    nemenyi = stats.studentized_range.ppf(1 - alpha, 4, math.inf) / math.sqrt(2) * error
    assert totals["friedman"]["critical_difference"] == pytest.approx(nemenyi)

    (sweep,) = report["sweeps"]
    swept = numpy.array([errors[setting["algorithm"]].mean(axis=1) for setting in sweep["settings"]])
    found = sweep["dimensions"][0]["friedman"]
    assert found["ranks"] == pytest.approx(stats.rankdata(swept, axis=0).mean(axis=1))
    assert found["p"] == pytest.approx(stats.friedmanchisquare(*swept).pvalue)
