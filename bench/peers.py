"""DE/rand/1/bin on CEC2014 in pagmo, Minion and SciPy, with every early stop turned off."""

import time
from importlib.metadata import version

import minionpy
import numpy as np
import pygmo
import scipy.optimize
from timing import CR, SEED, SIZE, F, Job, Sample


def pagmo(job: Job) -> Sample:
    """C++ throughout."""
    problem = pygmo.problem(pygmo.cec2014(job.number, job.dim))
    de = pygmo.de(gen=job.evals // SIZE - 1, F=F, CR=CR, variant=7, ftol=0, xtol=0, seed=SEED)
    start = time.thread_time()
    population = pygmo.algorithm(de).evolve(pygmo.population(problem, SIZE, seed=SEED))
    return Sample(time.thread_time() - start, population.problem.get_fevals(), population.champion_f[0])


def minion(job: Job) -> Sample:
    """A C++ optimiser and C++ functions, which meet in Python once a generation."""
    function = minionpy.CEC2014Functions(job.number, job.dim)
    options = {
        "population_size": SIZE,
        "mutation_strategy": "rand1bin",
        "mutation_rate": F,
        "crossover_rate": CR,
        "bound_strategy": "random",
        "x_tol": 0.0,
    }
    start = time.thread_time()
    de = minionpy.Differential_Evolution(function, function.bounds, maxevals=job.evals, seed=SEED, options=options)
    result = de.optimize()
    return Sample(time.thread_time() - start, result.nfev, result.fun)


def scipy_de(job: Job) -> Sample:
    """Vectorised, on Minion's C++ functions."""
    function = minionpy.CEC2014Functions(job.number, job.dim)
    start = time.thread_time()
    result = scipy.optimize.differential_evolution(
        lambda columns: function(columns.T.tolist()),
        function.bounds,
        strategy="rand1bin",
        maxiter=job.evals // SIZE - 1,
        init=np.random.default_rng(SEED).uniform(-100, 100, (SIZE, job.dim)),
        mutation=F,
        recombination=CR,
        tol=0,
        atol=-1,
        polish=False,
        updating="deferred",
        vectorized=True,
        rng=SEED,
    )
    return Sample(time.thread_time() - start, SIZE * (result.nit + 1), result.fun)


VERSIONS = ", ".join(f"{name} {version(name)}" for name in ("pygmo", "minionpy", "scipy"))
