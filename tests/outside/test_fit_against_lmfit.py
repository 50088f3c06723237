"""Fit's statistics, against lmfit, SciPy and statsmodels, on data that are made here."""

import json
import subprocess

import pytest
from conftest import BINARY

np = pytest.importorskip("numpy")
lmfit = pytest.importorskip("lmfit")
optimize = pytest.importorskip("scipy.optimize")
stats = pytest.importorskip("scipy.stats")
sm = pytest.importorskip("statsmodels.api")
runs = pytest.importorskip("statsmodels.sandbox.stats.runs")

DOSES = np.repeat([0.5, 1, 2, 4, 8, 16], 2)
ENZYME = "v = V*S/(K[enzyme] + S)"
TIGHT = {"xtol": 1e-14, "ftol": 1e-14, "gtol": 1e-14}


def fit(model, *flags, **columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    table = "".join(",".join(map(str, row)) + "\n" for row in rows)
    command = [BINARY, "fit", "-", "--json", "--seed=1", "--model", model, *flags]
    return json.loads(subprocess.check_output(command, input=table, text=True))


def each(report, key):
    return np.array([parameter[key] for parameter in report["parameters"].values()], dtype=float)


def noise(size, sd, seed=1):
    return np.random.default_rng(seed).normal(0, sd, size)


def enzymes(groups):
    """Unequal replicates of some enzymes that share V."""
    enzyme, dose = np.repeat(np.arange(groups), len(DOSES)), np.tile(DOSES, groups)
    kept = np.arange(len(dose)) % 7 != 3
    enzyme, dose = enzyme[kept], dose[kept]
    return {"enzyme": enzyme, "S": dose, "v": 10 * dose / (2 + 0.1 * enzyme + dose) + noise(len(dose), 0.5)}


def decay(sd=0.1, floor=0.5):
    x = np.repeat(np.linspace(0, 6, 10), 3)
    return x, 3 * np.exp(-0.7 * x) + floor + noise(len(x), sd)


def exponential(x, a, c, k):
    return a * np.exp(-k * x) + c


def rises(residuals, best, j, ends, **loss):
    """How far SciPy's least cost is above that at `best`, with parameter j held at each end."""

    def cost(held):
        found = optimize.least_squares(lambda p: residuals(np.insert(p, j, held)), np.delete(best, j), **TIGHT, **loss)
        return 2 * found.cost

    return [cost(end) - cost(best[j]) for end in ends]


def test_groups_have_lmfits_errors_intervals_and_derived_values():
    data = enzymes(3)
    report = fit(ENZYME + "; ease = V/K; ratio = K[2]/K[0]", **data)
    start = lmfit.create_params(K0=2, K1=2, K2=2, V=10, ease={"expr": "V/K1"}, ratio={"expr": "K2/K0"})

    def residuals(p):
        return data["v"] - p["V"] * data["S"] / (np.array([p[f"K{k}"] for k in range(3)])[data["enzyme"]] + data["S"])

    minimizer = lmfit.Minimizer(residuals, start)
    theirs = minimizer.leastsq(xtol=1e-13, ftol=1e-13)
    assert each(report, "value") == pytest.approx([theirs.params[name].value for name in theirs.var_names], rel=1e-6)
    assert np.array(report["covariance"]) == pytest.approx(theirs.covar, rel=1e-4)
    assert report["correlation"][0][3] == pytest.approx(theirs.params["K0"].correl["V"], rel=1e-4)
    for ours, name in ("ease[1]", "ease"), ("ratio", "ratio"):
        assert report["derived"][ours]["value"] == pytest.approx(theirs.params[name].value, rel=1e-6)
        assert report["derived"][ours]["stderr"] == pytest.approx(theirs.params[name].stderr, rel=1e-4)
    limits = lmfit.conf_interval(minimizer, theirs, p_names=theirs.var_names, sigmas=[0.95])
    expected = [[limits[name][k][1] for k in (0, 2)] for name in theirs.var_names]
    assert each(report, "interval") == pytest.approx(np.array(expected), rel=1e-3)
    # lmfit does not count the variance as a parameter.
    assert report["aicc"] == pytest.approx(theirs.aic + 2 + 2 * 5 * 6 / (theirs.ndata - 6))


@pytest.mark.parametrize("groups", [6, 80])
def test_many_groups_have_exact_profiles_and_the_extra_sum_of_squares_test(groups):
    data = enzymes(groups)
    report = fit(ENZYME, **data)

    def residuals(p):
        return data["v"] - p[-1] * data["S"] / (p[data["enzyme"]] + data["S"])

    best, dof = each(report, "value"), len(data["v"]) - groups - 1
    for j in 0, groups - 1, groups:
        found = rises(residuals, best, j, each(report, "interval")[j], method="lm")
        assert found == pytest.approx([report["rss"] / dof * stats.f.ppf(0.95, 1, dof)] * 2, rel=2e-3)
    tied = 2 * optimize.least_squares(lambda p: residuals(np.repeat(p, [groups, 1])), [2, 10], **TIGHT).cost
    f = (tied - report["rss"]) / (groups - 1) / (report["rss"] / dof)
    expected = {"statistic": f, "df": groups - 1, "dof": dof, "p": stats.f.sf(f, groups - 1, dof)}
    assert report["differences"]["K"] == pytest.approx(expected, rel=1e-6, abs=0)


def test_crossed_groups_are_statsmodels_analysis_of_covariance():
    batch, day, x = np.arange(60) % 5, np.arange(60) // 20, noise(60, 1, seed=2)
    y = batch * 0.1 + (1 + 0.2 * day) * x + noise(60, 0.3)
    report = fit("y = a[batch] + b[day]*x", batch=batch, day=day, x=x, y=y)
    full = sm.OLS(y, np.c_[np.eye(5)[batch], np.eye(3)[day] * x[:, None]]).fit()
    assert np.array(report["covariance"]) == pytest.approx(full.cov_params(), rel=1e-8)
    assert each(report, "interval") == pytest.approx(full.conf_int(), rel=1e-7)
    p = full.compare_f_test(sm.OLS(y, np.c_[np.eye(5)[batch], x]).fit())[1]
    assert report["differences"]["b"]["p"] == pytest.approx(p, rel=1e-6, abs=0)


@pytest.mark.parametrize("absolute", [False, True])
def test_uncertainties_are_curve_fits(absolute):
    x, y = decay()
    s = 0.1 + 0.03 * x
    report = fit("y = a*exp(-k*x) + c", "--sigma=s", *["--absolute-sigma"] * absolute, x=x, y=y, s=s)
    best, covariance = optimize.curve_fit(exponential, x, y, [3, 0.5, 0.7], s, absolute, xtol=1e-14, ftol=1e-14)
    assert np.array(report["covariance"]) == pytest.approx(covariance, rel=1e-4)
    rise = stats.chi2.ppf(0.95, 1) if absolute else report["rss"] / 27 * stats.f.ppf(0.95, 1, 27)
    found = rises(lambda p: (y - exponential(x, *p)) / s, best, 2, report["parameters"]["k"]["interval"])
    assert found == pytest.approx([rise] * 2, rel=1e-3)
    if absolute:
        assert report["lack_of_fit"]["p"] == pytest.approx(stats.chi2.sf(report["rss"], 27))


def test_an_open_end_is_one_that_scipys_profile_never_reaches():
    x = np.linspace(0.1, 1, 12)
    y = 10 * x / (10 + x) + noise(12, 0.04)
    report = fit("y = V*x/(K + x)", "--param=K=0..", x=x, y=y)
    low, high = report["parameters"]["K"]["interval"]
    rise = report["rss"] / 10 * stats.f.ppf(0.95, 1, 10)
    profile = [sm.OLS(y, x / (k + x)).fit().ssr - report["rss"] for k in [low, *np.geomspace(1.01 * low, 1e12)]]
    assert high is None and profile[0] == pytest.approx(rise, rel=1e-3) and max(profile[1:]) < rise


def test_a_parameter_on_its_bound_has_the_other_end_of_its_interval():
    x, y = decay(floor=-0.05)
    report = fit("y = a*exp(-k*x) + c", "--param=c=0..", x=x, y=y)
    low, high = report["parameters"]["c"]["interval"]
    assert low == 0 and report["parameters"]["c"]["stderr"] is None
    found = rises(lambda p: y - exponential(x, *p), each(report, "value"), 1, [high])
    assert found == pytest.approx([report["rss"] / 28 * stats.f.ppf(0.95, 1, 28)], rel=1e-3)


def test_bands_are_statsmodels_and_lmfits():
    x, y = decay()
    s, at = 0.1 + 0.03 * x, np.array([0, 0.1, 2.5, 6])

    def bands(report, kind):
        return np.array([one[kind] for one in report["predictions"]])

    report = fit("y = a + b*x + c*x^2", "--sigma=s", "--at=0,0.1,2.5,6", x=x, y=y, s=s)
    theirs = sm.WLS(y, np.vander(x, 3), s**-2).fit().get_prediction(np.vander(at, 3), weights=(0.1 + 0.03 * at) ** -2)
    assert bands(report, "confidence") == pytest.approx(theirs.conf_int(), rel=1e-8)
    assert bands(report, "prediction") == pytest.approx(theirs.conf_int(obs=True), rel=1e-8)

    report = fit("y = a*exp(-k*x) + c", "--at=0,0.1,2.5,6", x=x, y=y)
    widths = lmfit.Model(exponential).fit(y, x=x, a=3, c=0.5, k=0.7).eval_uncertainty(x=at, sigma=0.95)
    assert np.diff(bands(report, "confidence")).ravel() / 2 == pytest.approx(widths, rel=1e-3)


def test_hubers_loss_has_statsmodels_values_and_errors():
    x = np.linspace(0, 5, 30)
    y = 1 + 2 * x + noise(30, 0.2) + 5 * (np.arange(30) % 11 == 4)
    report = fit("y = a + b*x", "--loss=huber", x=x, y=y)

    def scale(_model, residuals):
        return np.median(np.sort(np.abs(residuals))[2:]) / stats.norm.ppf(0.75)

    theirs = sm.RLM(y, sm.add_constant(x), sm.robust.norms.HuberT()).fit(scale_est=scale, conv="coefs", tol=1e-12)
    assert report["scale"] == pytest.approx(theirs.scale, rel=1e-5)
    assert each(report, "value") == pytest.approx(theirs.params, rel=1e-6)
    assert np.array(report["covariance"]) == pytest.approx(theirs.cov_params(), rel=1e-4)


@pytest.mark.parametrize(("loss", "corner"), [("huber", 1.345), ("soft-l1", 1.287), ("cauchy", 2.385)])
def test_robust_losses_are_scipys(loss, corner):
    x, y = decay()
    y[[4, 20]] += [3, -2]
    report = fit("y = a*exp(-k*x) + c", f"--loss={loss}", x=x, y=y)
    theirs = {"loss": loss.replace("-", "_"), "f_scale": corner * report["scale"]}

    def residuals(p):
        return y - exponential(x, *p)

    best = optimize.least_squares(residuals, [3, 0.5, 0.7], **TIGHT, **theirs).x
    assert each(report, "value") == pytest.approx(best, rel=1e-6)

    z = (residuals(best) / theirs["f_scale"]) ** 2
    weights = {"huber": np.maximum(z, 1) ** -0.5, "soft-l1": (1 + z) ** -0.5, "cauchy": 1 / (1 + z)}[loss]
    bends = {"huber": 1.0 * (z <= 1), "soft-l1": (1 + z) ** -1.5, "cauchy": (1 - z) / (1 + z) ** 2}[loss]
    correction = 1 + 3 / 30 * bends.var() / bends.mean() ** 2
    dispersion = correction**2 * np.sum((weights * residuals(best)) ** 2) / 27 / bends.mean()
    found = rises(residuals, best, 2, report["parameters"]["k"]["interval"], **theirs)
    assert found == pytest.approx([dispersion * stats.f.ppf(0.95, 1, 27)] * 2, rel=2e-3)


def test_comparisons_and_the_tests_of_residuals_are_statsmodels():
    x, y = decay()
    report = fit("y = a + b*x", "--compare=y = a + b*x + c*x^2", x=x, y=y)
    line, parabola = (sm.OLS(y, np.vander(x, count)).fit() for count in (2, 3))
    aicc = np.array([sm.tools.eval_measures.aicc_sigma(one.ssr / 30, 30, one.df_model + 2) for one in (line, parabola)])
    ours = report["comparisons"]
    assert [one["aicc"] for one in ours] == pytest.approx(30 * aicc)
    assert ours[0]["weight"] == pytest.approx(1 / (1 + np.exp(15 * (aicc[0] - aicc[1]))), rel=1e-6, abs=0)
    assert [ours[1]["test"][key] for key in ("statistic", "p", "df")] == pytest.approx(
        parabola.compare_f_test(line), rel=1e-6, abs=0
    )
    means = sm.OLS(y, np.eye(10)[np.arange(30) // 3]).fit()
    assert report["lack_of_fit"]["p"] == pytest.approx(means.compare_f_test(line)[1], rel=1e-6, abs=0)
    signs = line.resid.reshape(10, 3).mean(axis=1)
    assert report["runs"]["p"] == pytest.approx(runs.runstest_1samp(signs, cutoff=0, correction=True)[1] / 2)
    assert "pattern" in report["pattern"]
