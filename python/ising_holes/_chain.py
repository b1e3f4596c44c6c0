import os
import threading
import tomllib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._affinity import kept_affinity
from ._arguments import arguments_of, is_list, plain
from ._attributes import Attributes
from ._model import EXAMPLE, Model
from ._progress import Bar

# A chain sweeps on the caller's thread, whose team of OpenMP threads lasts from call to call.
os.register_at_fork(before=_core.end_idle_threads)


class Measurements(Attributes, dict[str, NDArray[Any]]):  # type: ignore[misc]  # Its hash.
    """Arrays with one value for each measurement, by attribute or by key.

    `energy`, `magnetization_per_spin` and `abs_magnetization` are e, m and |m|, as floats per spin.
    `horizontal`, `strip` and `string` count the satisfied bonds of each kind, and `magnetization`
    is the up spins less the down spins. Those four are integers, whose powers overflow unnoticed.
    The dict `stretches` has the series that are averaged over 16 measurements, if there are any.

    >>> import pandas
    >>> measurements = Chain(Model(3, 1, 2), size=(2, 3), temperature=1.5).advance(100)
    >>> m = measurements.magnetization_per_spin
    >>> binder = 1 - (m**4).mean() / (3 * (m**2).mean() ** 2)
    >>> pandas.DataFrame(measurements).shape
    (100, 7)
    """

    def __init__(self, by_period: dict[int, dict[str, NDArray[Any]]]) -> None:
        super().__init__(by_period.pop(1))
        self._entries = dict(self)
        self.stretches: dict[str, NDArray[np.float64]] = next(iter(by_period.values()), {})

    def __repr__(self) -> str:
        with np.printoptions(threshold=6, precision=6, linewidth=200):
            lines = [f"  {name}: {values}" for name, values in self.items()]
        return "\n".join([f"{len(self.energy)} measurements", *lines])


class Chain:
    """One Markov chain on the real lattice, kept in memory.

    `size` is (strips, strings). The other arguments are the keys of a study file, and the chain is
    the very one that a study with them would run. `correlations` and `improved` add the series
    that a study records by default, except those of the flip identities. Up to `threads` threads
    share a large Swendsen-Wang lattice.

    >>> chain = Chain(Model(6, 4, 4), size=(2, 12), temperature=1.567, algorithm="wolff", seed=1)
    >>> print(f"{chain.advance(10_000).energy.mean():.1f}")
    -1.6
    """

    def __init__(
        self,
        model: Model,
        size: Sequence[int] | str,
        temperature: float,
        *,
        boundary: str = "periodic",
        unit: str = "absolute",
        algorithm: str = "swendsen-wang",
        seed: int = 1,
        replica: int = 0,
        rng: str = "xoshiro256++",
        thermalization: int = 1000,
        measure_every: int = 1,
        correlations: bool = False,
        improved: bool = False,
        threads: int = 1,
    ) -> None:
        if seed is None:
            raise ValueError("seed: give a number, since a chain never draws a seed of its own")
        if not is_list(size) and not isinstance(size, str):
            raise ValueError(f"size: give (strips, strings), not {size!r}")
        arguments = arguments_of(
            size=size,
            temperature=temperature,
            boundary=boundary,
            unit=unit,
            algorithm=algorithm,
            seed=seed,
            replica=replica,
            rng=rng,
            thermalization=thermalization,
            measure_every=measure_every,
            correlations=correlations,
            improved=improved,
            threads=threads,
        )
        self._define(plain(model), arguments)

    def _define(self, model: Any, arguments: dict[str, Any]) -> None:
        if not isinstance(model, dict):
            raise ValueError(f"model: {model!r} is not a Model; write {EXAMPLE}")
        self._definition = model, arguments
        with kept_affinity():
            self._chain = _core.Chain({"model": model}, arguments)
        self._lock = threading.Lock()

    def __getstate__(self) -> tuple[Any, Any]:
        with self._lock:
            return self._definition, self._chain.state()

    def __setstate__(self, pickled: tuple[Any, Any]) -> None:
        (model, arguments), state = pickled
        if isinstance(model, str):  # Release 1.1 pickled a chain as the text of its study.
            study = tomllib.loads(model)
            model = study["model"]
            arguments |= study["lattice"] | study["temperature"] | study["simulation"]
            arguments |= {"size": arguments.pop("sizes")[0], "temperature": arguments.pop("values")}
        self._define(model, arguments)
        self._chain.restore(state)

    def __repr__(self) -> str:
        model, arguments = self._definition
        defaults = Chain.__init__.__kwdefaults__ or {}
        given = [f"{k}={v!r}" for k, v in arguments.items() if v != defaults.get(k)]
        fields = ", ".join(f"{k}={v!r}" for k, v in model.items() if v is not None)
        return f"<Chain(Model({fields}), {', '.join(given)}) after {self.sweeps} sweeps>"

    def advance(self, sweeps: int, *, progress: bool = True) -> Measurements:
        """Makes so many more sweeps, and returns their measurements.

        The first call also does the thermalization. After Ctrl-C the chain can go on, and the next
        call also returns what the interrupted one had measured.

        >>> chain = Chain(Model(3, 1, 2), size=(2, 3), temperature=1.5, measure_every=10)
        >>> len(chain.advance(1000).energy)
        100
        """
        count = _core.read_sweeps(arguments_of(sweeps=sweeps))
        with self._lock:
            start = self._chain.sweeps
            goal = max(start, 0) + count
            with kept_affinity(), Bar("sweeping" if progress else None) as bar:
                self._chain.step(goal)
                while self._chain.sweeps < goal:
                    bar.show((self._chain.sweeps - start) / (goal - start))
                    self._chain.step(goal)
            measurements = Measurements(self._chain.series())
            self._chain.clear_series()  # Until here, Ctrl-C or a lack of memory loses nothing.
            return measurements

    @property
    def sweeps(self) -> int:
        """The sweeps made since the thermalization.

        >>> chain = Chain(Model(3, 1, 2), size=(2, 3), temperature=1.5)
        >>> _ = chain.advance(50)
        >>> chain.sweeps
        50
        """
        with self._lock:
            return max(self._chain.sweeps, 0)

    @property
    def spins(self) -> NDArray[np.int8]:
        """A copy of the spins by row and column: +1, -1, or 0 in a hole. They start all up.

        >>> Chain(Model(3, 1, 2), size=(1, 2), temperature=1.5).spins
        array([[1, 1, 1, 1, 1, 1],
               [1, 1, 1, 1, 1, 1],
               [0, 0, 1, 0, 0, 1]], dtype=int8)
        """
        with self._lock:
            return np.asarray(self._chain.spins())
