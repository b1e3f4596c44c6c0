"""The Ising model with holes: cluster Monte Carlo beside the exact solution.

>>> import ising_holes as ih
>>> model = ih.Model(N=6, m=4, n=4)
>>> round(ih.critical(model).tc, 5)
1.56745

Bad input raises ValueError, and trouble with a file raises OSError.
"""

import os

# NumPy goes first. Otherwise a build with libc++ on Linux lends its own unwinder to GCC's runtime,
# and matplotlib crashes at its first C++ exception.
import numpy  # noqa: F401

from ._affinity import kept_affinity

if os.environ.get("OMP_NUM_THREADS") == "":  # It counts as unset, but LLVM's OpenMP would abort.
    del os.environ["OMP_NUM_THREADS"]

with kept_affinity():
    from . import _core

from ._chain import Chain, Measurements
from ._exact import correlations, critical, crossover, exact, maps, verify
from ._model import Model
from ._plan import Plan, plan
from ._study import Costs, Results, load, run
from ._values import Values

__version__: str = _core.version()

__all__ = [
    "Chain",
    "Costs",
    "Measurements",
    "Model",
    "Plan",
    "Results",
    "Values",
    "correlations",
    "critical",
    "crossover",
    "exact",
    "load",
    "maps",
    "plan",
    "run",
    "verify",
]
