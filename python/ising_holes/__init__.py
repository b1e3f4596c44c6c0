"""The Ising model with holes: cluster Monte Carlo beside the exact solution.

>>> import ising_holes as ih
>>> model = ih.Model(string_spacing=6, strip_width=4, string_length=4)
>>> round(ih.critical(model).tc, 5)
1.56745

Bad input raises ValueError, and trouble with a file raises OSError.
"""

from . import _core
from ._chain import Chain, Measurements
from ._exact import Values, correlations, critical, crossover, exact, verify
from ._model import Model
from ._study import Results, load, run

__version__: str = _core.version()

__all__ = [
    "Chain",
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
