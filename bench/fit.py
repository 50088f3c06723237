"""Measures Fit on many groups, against lmfit from the true values, for docs/performance.md."""

import argparse
import tempfile
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import lmfit
import numpy as np
from numpy.typing import NDArray

from solve import call, heading, row

Array = NDArray[np.float64]

NAMES = ["bottom", "top", "ec50", "hill"]
CURVE = "y = {bottom} + ({top} - {bottom})/(1 + ({ec50}/dose)^{hill})"
DOSES = np.repeat(np.geomspace(0.01, 100, 8), 3)
LAYOUTS = {"all four by group": NAMES, "top and ec50 by group": ["top", "ec50"], "ec50 by group": ["ec50"]}


def curve(bottom: Array, top: Array, ec50: Array, hill: Array) -> Array:
    """A row for each group."""
    return bottom[:, None] + (top - bottom)[:, None] / (1 + (ec50[:, None] / DOSES) ** hill[:, None])


def experiment(groups: int, own: list[str]) -> tuple[dict[str, Array], Array]:
    """The true parameters, and noisy responses."""
    random = np.random.default_rng(1)
    ranges = {"bottom": (0, 10), "top": (80, 120), "ec50": (-1, 1), "hill": (0.8, 1.6)}
    truth = {name: random.uniform(*ends, groups if name in own else 1) for name, ends in ranges.items()}
    truth["ec50"] = 10 ** truth["ec50"]
    return truth, curve(**truth) + random.normal(0, 3, (groups, len(DOSES)))


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """Its result, and its milliseconds by the processor's clock."""
    start = time.process_time()
    return work(), 1000 * (time.process_time() - start)


def with_lmfit(truth: dict[str, Array], y: Array, intervals: int) -> tuple[float, float, float]:
    """The sum of squares, and the milliseconds of the fit and of all intervals, to judge by so many of them."""
    keys = {name: [f"{name}{k}" for k in range(len(values))] for name, values in truth.items()}
    start = lmfit.create_params(**{key: v for name in NAMES for key, v in zip(keys[name], truth[name], strict=True)})

    def residuals(p: lmfit.Parameters) -> Array:
        return (y - curve(**{name: np.array([p[key].value for key in keys[name]]) for name in NAMES})).ravel()

    minimizer = lmfit.Minimizer(residuals, start)
    result, fitting = timed(minimizer.leastsq)
    names = result.var_names[:: -(-len(start) // intervals)]
    _, profiling = timed(lambda: lmfit.conf_interval(minimizer, result, p_names=names, sigmas=[0.95]))
    return result.chisqr, fitting, profiling * len(start) / len(names)


def main() -> None:
    """Times each layout. lmfit fits groups that share nothing one by one, which is its quickest way."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    heading("ms", "20 groups", "200 groups", "lmfit, 20 groups", "with intervals", "rss ÷ lmfit's")
    for title, own in LAYOUTS.items():
        model, calls = CURVE.format(**{name: name + "[group]" * (name in own) for name in NAMES}), {}
        for groups in 200, 20:
            truth, y = experiment(groups, own)
            with tempfile.NamedTemporaryFile("w") as file:
                file.write("group,dose,y\n")
                file.writelines(f"g{k},{DOSES[i]},{value}\n" for (k, i), value in np.ndenumerate(y))
                file.flush()
                calls[groups] = [call("fit", file.name, "--model", model, f"--seed={s}") for s in range(options.seeds)]
        if own == NAMES:
            parts = [with_lmfit({name: truth[name][k : k + 1] for name in NAMES}, y[k], 4) for k in range(20)]
        else:
            parts = [with_lmfit(truth, y, 4)]
        rss, fitting, profiling = np.sum(parts, axis=0)
        times = [median(one.milliseconds for one in calls[groups]) for groups in (20, 200)]
        worst = max(one.report["rss"] for one in calls[20])
        row(title, *[f"{ms:,.0f}" for ms in (*times, fitting, fitting + profiling)], f"{worst / rss:.6f}")


if __name__ == "__main__":
    main()
