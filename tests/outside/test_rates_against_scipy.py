"""Rate equations, fitted with no starts, beside SciPy's solve_ivp and least_squares started from the truth."""

import json
import subprocess

import numpy as np
import pytest
from conftest import BINARY

integrate = pytest.importorskip("scipy.integrate")
optimize = pytest.importorskip("scipy.optimize")


def solution(rates, start, times):
    span = (0, times[-1])
    return integrate.solve_ivp(rates, span, start, method="LSODA", t_eval=times, rtol=1e-11, atol=1e-15).y


def hidden_intermediate(times, a0, blank, k1, k2):
    a, b = solution(lambda _, y: [-k1 * y[0], k1 * y[0] - k2 * y[1]], [a0, 0], times)
    return {"A": a, "signal": a0 - a - b + blank}


def two_enzymes(times, km_wild, km_mutant, vmax):
    courses = [solution(lambda _, s, km=km: -vmax * s / (km + s), [10], times)[0] for km in (km_wild, km_mutant)]
    return {"S": np.concatenate(courses)}


def robertson(times, k1, k2, k3):
    def rates(_, y):
        first, second, third = k1 * y[0], k2 * y[1] ** 2, k3 * y[1] * y[2]
        return [third - first, first - second - third, second]

    a, b, _ = solution(rates, [1, 0, 0], times)
    return {"A": a, "y": 1e4 * b}


def predators(times, a, b, c, d):
    hares, lynx = solution(lambda _, y: [y[0] * (a - b * y[1]), y[1] * (d * y[0] - c)], [30, 4], times)
    return {"H": hares, "L": lynx}


CASES = [
    (
        "dA/dt = -k1*A; dB/dt = k1*A - k2*B; dC/dt = k2*B; A(0) = A0; B(0) = 0; C(0) = 0; signal = C + blank",
        (hidden_intermediate, np.linspace(0, 600, 16), [2.5, 0.3, 0.02, 0.006], 0.02),
    ),
    ("dS/dt = -Vmax*S/(Km[enzyme] + S); S(0) = 10", (two_enzymes, np.linspace(0, 20, 12), [2, 7, 1.1], 0.05)),
    (
        "dA/dt = k3*B*C - k1*A; dB/dt = k1*A - k2*B^2 - k3*B*C; dC/dt = k2*B^2; "
        "A(0) = 1; B(0) = 0; C(0) = 0; y = 1e4*B",
        (robertson, np.geomspace(1e-4, 1e4, 20), [0.04, 3e7, 1e4], 0.003),
    ),
    (
        "dH/dt = H*(a - b*L); dL/dt = L*(d*H - c); H(0) = 30; L(0) = 4",
        (predators, np.linspace(0, 20, 21), [0.55, 0.028, 0.84, 0.026], 1.5),
    ),
]


@pytest.mark.parametrize(("model", "case"), CASES, ids=[case[0].__name__ for _, case in CASES])
def test_values_and_standard_errors(model, case):
    curves, times, truth, noise = case
    random = np.random.default_rng(1)
    observed = {name: y + random.normal(0, noise, len(y)) for name, y in curves(times, *truth).items()}
    rows = enumerate(zip(*observed.values(), strict=True))
    lines = [",".join(map(str, [times[k % len(times)], f"e{k // len(times)}", *row])) for k, row in rows]
    table = "\n".join([",".join(["t", "enzyme", *observed]), *lines])
    ours = json.loads(subprocess.check_output([BINARY, "fit", "-", "--model", model, "--json"], input=table, text=True))

    def residuals(shares):
        return np.concatenate([y - observed[name] for name, y in curves(times, *(shares * truth)).items()])

    theirs = optimize.least_squares(residuals, np.ones(len(truth)), jac="3-point", diff_step=1e-4, gtol=1e-12)
    variance = 2 * theirs.cost / (len(theirs.fun) - len(truth))
    errors = np.sqrt(variance * np.diag(np.linalg.inv(theirs.jac.T @ theirs.jac))) * truth
    assert ours["rss"] == pytest.approx(2 * theirs.cost, rel=1e-5)
    assert [one["value"] for one in ours["parameters"].values()] == pytest.approx(theirs.x * truth, rel=1e-4)
    assert [one["stderr"] for one in ours["parameters"].values()] == pytest.approx(errors, rel=1e-3)
