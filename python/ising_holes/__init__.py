"""The Ising model with holes: cluster Monte Carlo beside the exact solution.

>>> import ising_holes as ih
>>> model = ih.Model(N=6, m=4, n=4)
>>> round(ih.critical(model).tc, 5)
1.56745

Bad input raises ValueError, and trouble with a file raises OSError.
"""

from ._affinity import kept_affinity

with kept_affinity():
    from . import _core

from ._chain import Chain, Measurements
from ._exact import correlations, critical, crossover, exact, verify
from ._model import Model
from ._study import Costs, Results, load, run
from ._values import Values

__version__: str = _core.version()

__all__ = [
    "Chain",
    "Costs",
    "Measurements",
    "Model",
    "Results",
    "Values",
    "correlations",
    "critical",
    "crossover",
    "exact",
    "load",
    "run",
    "verify",
]
