"""Over 50 seeds, `de` cannot be told from pygmo.de, while a slightly different DE can."""

import functools

import pytest

pygmo = pytest.importorskip("pygmo")
stats = pytest.importorskip("scipy.stats")

SEEDS = range(1, 51)
DIM, MEMBERS, GENERATIONS = 10, 100, 150
LEVEL = 0.01
PROBLEMS = {
    "cec2014:1": lambda: pygmo.cec2014(1, DIM),
    "cec2014:4": lambda: pygmo.cec2014(4, DIM),
    "rastrigin": lambda: pygmo.rastrigin(DIM),
}
# pygmo numbers its variants, and redraws a coordinate that leaves the box.
VARIANTS = {"bin": 7, "exp": 2}
CASES = [(problem, crossover) for problem in PROBLEMS for crossover in VARIANTS]


@functools.cache
def theirs(problem, crossover):
    def best(seed):
        de = pygmo.de(gen=GENERATIONS, F=0.5, CR=0.9, variant=VARIANTS[crossover], ftol=0, xtol=0, seed=seed)
        # Its two generators would repeat each other if they shared a seed.
        start = pygmo.population(PROBLEMS[problem](), MEMBERS, seed=1000 + seed)
        return pygmo.algorithm(de).evolve(start).champion_f[0]

    return [best(seed) for seed in SEEDS]


def p_value(run, problem, crossover, settings):
    algorithm = f"de,N={MEMBERS},repair=redraw,crossover={crossover},{settings}"
    evals = MEMBERS * (GENERATIONS + 1)
    ours = [run(algorithm=algorithm, problem=problem, dim=DIM, evals=evals, seed=seed)["best"] for seed in SEEDS]
    return stats.mannwhitneyu(ours, theirs(problem, crossover)).pvalue


@pytest.mark.parametrize(("problem", "crossover"), CASES)
def test_equal_settings_cannot_be_told_apart(run, problem, crossover):
    assert p_value(run, problem, crossover, "F=0.5,Cr=0.9") > LEVEL


@pytest.mark.parametrize(("problem", "crossover"), CASES)
def test_control_with_another_scale_factor_is_told_apart(run, problem, crossover):
    assert p_value(run, problem, crossover, "F=0.7,Cr=0.9") < LEVEL
