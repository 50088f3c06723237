"""Other people's optimisers on their own copies of the suites, with every early stop turned off."""

import math
import time
from importlib.metadata import version

import cma
import cocoex
import minionpy
import numpy as np
import pygmo
import scipy.optimize
from timing import CR, SEED, SIZE, F, Job, Sample


def pagmo(job: Job) -> Sample:
    """DE on CEC2014, in C++ throughout."""
    problem = pygmo.problem(pygmo.cec2014(job.number, job.dim))
    de = pygmo.de(gen=job.evals // SIZE - 1, F=F, CR=CR, variant=7, ftol=0, xtol=0, seed=SEED)
    start = time.thread_time()
    population = pygmo.algorithm(de).evolve(pygmo.population(problem, SIZE, seed=SEED))
    return Sample(time.thread_time() - start, population.problem.get_fevals(), population.champion_f[0])


def minion(job: Job) -> Sample:
    """DE on CEC2014: a C++ optimiser and C++ functions, which meet in Python once a generation."""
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
    """DE, vectorised, on Minion's CEC2014."""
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


def minion_champion(job: Job) -> Sample:
    """L-SHADE or a descendant on CEC2017, from the same first size as ours."""
    algorithm, members_per_dim = {
        "lshade": (minionpy.LSHADE, 18),
        "jso": (minionpy.jSO, 25 * math.log(job.dim) / math.sqrt(job.dim)),
        "lsrtde": (minionpy.LSRTDE, 20),
        "rdex": (minionpy.RDEX, 18),
    }[job.algorithm]
    function = minionpy.CEC2017Functions(job.number, job.dim)
    options = {"population_size": round(members_per_dim * job.dim), "x_tol": -1.0}
    start = time.thread_time()
    result = algorithm(function, function.bounds, maxevals=job.evals, seed=SEED, options=options).optimize()
    return Sample(time.thread_time() - start, result.nfev, result.fun)


def pycma(job: Job) -> Sample:
    """IPOP-CMA-ES on COCO's C functions. It is spared the work of keeping to the box."""
    suite = cocoex.Suite("bbob", "instances: 1", f"dimensions: {job.dim} function_indices: {job.number}")
    problem, random = suite[0], np.random.default_rng(SEED)
    options = {"maxfevals": job.evals, "seed": SEED, "verbose": -9}
    start = time.thread_time()
    cma.fmin2(problem, lambda: random.uniform(-4, 4, job.dim), 3, options, restarts=9)
    return Sample(time.thread_time() - start, problem.evaluations, problem.best_observed_fvalue1)


def versions(*packages: str) -> str:
    """Such as "pygmo 2.20.0, scipy 1.17.1"."""
    return ", ".join(f"{name} {version(name)}" for name in packages)
