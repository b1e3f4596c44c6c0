from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _core, _tables
from ._arguments import plain
from ._attributes import Attributes
from ._background import Job, import_safely

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True)
class _Request:
    command: str
    models: list[Any]
    arguments: dict[str, Any]
    temperatures: NDArray[np.float64] | None
    progress: bool

    # The command's document or, given a quantity, its figure.
    def answer(self, quantity: str | None = None) -> dict[str, Any]:
        job = Job(self.command if self.progress else None)
        given = self.arguments | {"quantity": quantity, "model": plain(self.models) or None}
        if self.temperatures is not None:
            given["temperature"] = self.temperatures.ravel().tolist()
        answer: dict[str, Any] = job.run(
            lambda: _core.ask(self.command, given, quantity is not None, job.control)
        )
        return answer


class Values(Attributes, Mapping[str, Any]):
    """What an exact function returns. Each column of its command is an attribute and a key.

    A column is an array with an axis for each argument that was a list, in the order model,
    boundary, size, temperature. Without any list it is a plain number. What is undefined is NaN.
    `points`, like `pandas.DataFrame(values)`, has the same columns as a frame, and each further
    table of the command's JSON is a frame too.

    >>> values = exact([Model(3, 1, 2), Model(6, 4, 4)], [1.0, 1.5, 2.0])
    >>> values.energy.shape
    (2, 3)
    >>> len(values.points)
    6
    """

    # `order` picks the values along the last axis, if the command has sorted them.
    def __init__(
        self, request: _Request, shape: tuple[int, ...], order: NDArray[np.intp] | None = None
    ) -> None:
        document = request.answer()
        self._request = request
        self._tables = document["tables"]
        self._entries = dict(document["fields"])
        for name, column in self._tables["points"].items():
            array = np.asarray(column).reshape(shape)
            if order is not None:
                array = array[..., order]
            self._entries[name] = array if shape else array.item()

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("_tables", ()):
            return _tables.frame_of(self._tables[name])
        return super().__getattr__(name)

    def __getitem__(self, name: str) -> Any:
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tables]

    # pandas reads a Mapping that is no dict as a list of its keys, unless it can be made an array.
    # It makes a table of an array of dataclasses, so this gives one of those for each row.
    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        columns = self._tables["points"]
        row = dataclasses.make_dataclass("Row", columns)
        cells = (np.asarray(column, dtype=object) for column in columns.values())
        return np.array(list(map(row, *cells)), dtype=dtype or object)

    def __repr__(self) -> str:
        return _tables.text_of(self.points)

    def _repr_html_(self) -> str:
        return _tables.html_of(self.points, most_rows=20)

    def plot(
        self,
        quantity: str = "specific_heat",
        *,
        ax: Axes | Sequence[Axes] | None = None,
        title: str | None = None,
    ) -> Figure:
        """Draws the figure of the command's --plot. `ax` and `title` are as in Results.plot.

        For `exact`, the `quantity` may also be "energy", "entropy" or "free_energy". For
        `critical` and `crossover`, two axes get the first panel and the last.

        >>> figure = exact(Model(6, 4, 4), [1.0, 2.5], size=(2, 12)).plot("entropy")
        >>> figure.savefig("entropy.png")
        """
        import_safely("matplotlib.pyplot")
        from ._figures import plot

        described = self._request.answer(str(quantity))
        # Two axes get the first panel and the last, which are the two panels of release 1.1.
        if self._request.command in ("critical", "crossover") and np.size(np.array(ax)) == 2:
            described["panels"] = [described["panels"][0], described["panels"][-1]]
        return plot(described, ax, title)
