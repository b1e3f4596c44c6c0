import os
import threading
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _text
from ._attributes import Attributes
from ._model import Model
from ._progress import Bar

# A chain is read as a study, which has other names for these arguments.
ARGUMENT_OF_KEY = {"sizes": "size", "values": "temperature", "sweeps": "measure_every"}

# A chain sweeps on the caller's thread, whose team of OpenMP threads lasts from call to call.
os.register_at_fork(before=_core.end_idle_threads)


class Measurements(Attributes, Mapping[str, NDArray[Any]]):
    """Arrays with one value for each measurement, by attribute or by key.

    `horizontal`, `strip` and `string` count the satisfied bonds of each kind, and `magnetization`
    is the up spins less the down spins. `energy` and `abs_magnetization` are per spin. The dict
    `stretches` has the series that are averaged over 16 measurements, if any were asked for.

    >>> import pandas
    >>> measurements = Chain(Model(3, 1, 2), size=(2, 3), temperature=1.5).advance(100)
    >>> measurements.energy.shape
    (100,)
    >>> list(pandas.DataFrame({**measurements}))
    ['horizontal', 'strip', 'string', 'magnetization', 'energy', 'abs_magnetization']
    """

    def __init__(self, by_period: dict[int, dict[str, NDArray[Any]]]) -> None:
        self._entries = by_period.pop(1)
        self.stretches: dict[str, NDArray[np.float64]] = next(iter(by_period.values()), {})

    def __getitem__(self, name: str) -> NDArray[Any]:
        values: NDArray[Any] = self._entries[name]
        return values

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"<{len(self.energy)} measurements of {', '.join(self)}>"


class Chain:
    """One Markov chain on the real lattice, kept in memory.

    `size` is (strips, strings). The other arguments are the keys of a study file, and the chain is
    the very one that a study with them would run. `correlations` and `improved` add the series
    that a study records by default. Up to `threads` threads share a large Swendsen-Wang lattice.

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
        if not _text.is_list(size) and not isinstance(size, str):
            raise ValueError(f"size: give (strips, strings), not {size!r}")
        study = {
            "model": model,
            "lattice": {"sizes": [size], "boundary": boundary},
            "temperature": {"unit": unit, "values": temperature},
            "simulation": {
                "algorithm": algorithm,
                "seed": seed,
                "rng": rng,
                "thermalization": thermalization,
                "measure_every": measure_every,
                "correlations": correlations,
                "improved": improved,
                "sweeps": measure_every,
            },
        }
        self._definition = _text.toml_of(study), _text.words(replica=replica, threads=threads)
        try:
            with _text.without_line_numbers():
                self._chain = _core.Chain(*self._definition)
        except ValueError as error:
            key, colon, cause = str(error).partition(":")
            raise ValueError(ARGUMENT_OF_KEY.get(key, key) + colon + cause) from None
        self._lock = threading.Lock()

    def __getstate__(self) -> tuple[Any, Any]:
        with self._lock:
            return self._definition, self._chain.state()

    def __setstate__(self, pickled: tuple[Any, Any]) -> None:
        self._definition, state = pickled
        self._chain = _core.Chain(*self._definition)
        self._chain.restore(state)
        self._lock = threading.Lock()

    def advance(self, sweeps: int, *, progress: bool = True) -> Measurements:
        """Makes so many more sweeps, and returns their measurements.

        The first call also does the thermalization. After Ctrl-C the chain can go on, and the next
        call also returns what the interrupted one had measured.

        >>> chain = Chain(Model(3, 1, 2), size=(2, 3), temperature=1.5, measure_every=10)
        >>> len(chain.advance(1000).energy)
        100
        """
        count = _core.read_count("sweeps", _text.word(sweeps), 0)
        with self._lock:
            start = self._chain.sweeps
            goal = max(start, 0) + count
            with Bar("sweeping" if progress else None) as bar:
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
