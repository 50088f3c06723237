"""Global optimisation in few evaluations, and benchmarks for your own algorithms.

>>> import evoscope
>>> result = evoscope.minimize(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [(-5, 5), (0, 9)], evals=500, seed=1)
>>> result.x.round(3).tolist()
[1.0, 0.0]
"""

from . import _core
from ._experiment import experiment
from ._fit import FitResult, fit
from ._minimize import minimize
from ._optimizer import Optimizer
from ._problem import Problem
from ._result import OptimizeResult
from ._results import Results

__all__ = ["FitResult", "OptimizeResult", "Optimizer", "Problem", "Results", "experiment", "fit", "minimize"]
__version__: str = _core.VERSION
