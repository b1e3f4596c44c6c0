from __future__ import annotations

import dataclasses
import functools
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import arguments_of, is_list, plain
from ._background import import_safely

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SYMBOLS = {"string_spacing": "N", "strip_width": "m", "string_length": "n"}
NUMBERS = (*SYMBOLS, "j_vertical", "j_horizontal", "j_string")
FIELDS = (*NUMBERS, "cell", "name")
EXAMPLE = "Model(N=6, m=4, n=4)"


@functools.total_ordering
@dataclasses.dataclass(frozen=True, init=False, eq=False, repr=False)
class Model:
    """One cell of the lattice, which repeats in both directions, and its couplings.

    The paper's cell is a piece of strip, and the string that hangs from its last column.
    `string_spacing` or `N` is the number of columns from one string to the next. A strip has
    `strip_width` or `m` vertical bonds across it, and a string has `string_length` or `n` bonds.
    `j_vertical` (J) and `j_horizontal` (J') couple neighbours, and `j_string` those of a string.
    By default that is J.

    >>> Model(N=6, m=4, n=4, j_horizontal=0.5)
    Model(string_spacing=6, strip_width=4, string_length=4, j_vertical=1.0, j_horizontal=0.5)
    >>> square_lattice = Model(1, 0, 1)

    Any other `cell` is a drawing, a file that holds one, a name such as "honeycomb", or an array in
    which 0 is a hole, 1 a spin and 2 a spin of a string. Its `name` is for tables and figures.

    >>> Model(cell=[[1, 2], [1, 0]], j_string=0.5, name="ladders")
    Model(cell='#+\\n#.\\n', name='ladders', j_vertical=1.0, j_horizontal=1.0, j_string=0.5)
    """

    string_spacing: int
    strip_width: int
    string_length: int
    j_vertical: float = 1.0
    j_horizontal: float = 1.0
    if TYPE_CHECKING:  # These are fields only of an _ExtendedModel.
        j_string: float = 1.0
        cell: str | None = None
        name: str | None = None

    def __init__(
        self,
        string_spacing: int | None = None,
        strip_width: int | None = None,
        string_length: int | None = None,
        j_vertical: float = 1.0,
        j_horizontal: float = 1.0,
        j_string: float | None = None,
        *,
        N: int | None = None,
        m: int | None = None,
        n: int | None = None,
        cell: str | os.PathLike[str] | ArrayLike | None = None,
        name: str | None = None,
    ) -> None:
        counts = zip(SYMBOLS, (string_spacing, strip_width, string_length), (N, m, n), strict=True)
        given = arguments_of(j_vertical=j_vertical, j_horizontal=j_horizontal, j_string=j_string)
        if cell is None:
            if name is not None:
                raise TypeError("only a drawn cell has a name")
            given = arguments_of(**{key: _either(key, *both) for key, *both in counts}) | given
        elif any(value is not None for _, *both in counts for value in both):
            raise TypeError("give either a cell or N, m and n, not both")
        for key, value in given.items():
            if is_list(value):
                raise ValueError(
                    f"{key}: a Model has a single value, not a list; for several models, make a "
                    "list such as [Model(N, 4, 4) for N in (3, 6)]"
                )
        self._fill(_core.read_model(given | arguments_of(cell=_cell_text(cell), name=name)))

    # Takes the fields as the C++ code gives them.
    def _fill(self, fields: Sequence[Any]) -> Model:
        self.__dict__.update({"cell": None, "name": None})
        self.__dict__.update(zip(FIELDS, fields, strict=False))
        self.__dict__.setdefault("j_string", self.j_vertical)
        if type(self) is Model and (self.cell is not None or self.j_string != self.j_vertical):
            object.__setattr__(self, "__class__", _ExtendedModel)
        return self

    # A model that an earlier release pickled has only five fields.
    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"j_string": state["j_vertical"], "cell": None, "name": None} | state)

    def _key(self) -> tuple[Any, ...]:
        return (self.cell or "", *(getattr(self, key) or 0 for key in NUMBERS))

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Model) else NotImplemented

    def __lt__(self, other: Model) -> bool:
        return self._key() < other._key() if isinstance(other, Model) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        lattice = ["cell"] if self.cell == self.name else ["cell", "name"]
        couplings = ["j_vertical", "j_horizontal"]
        if self.j_string != self.j_vertical:
            couplings.append("j_string")
        keys = (*(lattice if self.cell else SYMBOLS), *couplings)
        return f"Model({', '.join(f'{key}={getattr(self, key)!r}' for key in keys)})"

    def _lattice(self) -> dict[str, Any]:
        import_safely("matplotlib.pyplot")
        described: dict[str, Any] = _core.lattice_of({"model": plain(fields_of(self))})
        return described

    # A notebook shows a drawn cell as its picture.
    def _repr_png_(self) -> bytes | None:
        if self.cell is None:
            return None
        described = self._lattice()
        from ._figures import render

        return render(described, "png")

    def plot(self, *, ax: Axes | None = None, title: str | None = None) -> Figure:
        """Draws a few cells of the lattice. `ax` and `title` are as in Results.plot.

        >>> Model(cell="honeycomb").plot().savefig("honeycomb.png")
        """
        described = self._lattice()
        from ._figures import plot

        return plot(described, ax, title)

    @property
    def N(self) -> int:
        """The `string_spacing`.

        >>> Model(6, 4, 2).N
        6
        """
        return self.string_spacing

    @property
    def m(self) -> int:
        """The `strip_width`.

        >>> Model(6, 4, 2).m
        4
        """
        return self.strip_width

    @property
    def n(self) -> int:
        """The `string_length`.

        >>> Model(6, 4, 2).n
        2
        """
        return self.string_length


# A model with a drawn cell or a third coupling. The paper's models keep their five fields, so that
# dataclasses.astuple and dataclasses.replace treat them as they always have.
@dataclasses.dataclass(frozen=True, init=False, eq=False, repr=False)
class _ExtendedModel(Model):
    j_string: float = 1.0
    cell: str | None = None
    name: str | None = None


_ExtendedModel.__doc__ = Model.__doc__


def model_of(fields: Sequence[Any]) -> Model:
    return object.__new__(Model)._fill(fields)


# An array becomes a map.
def _cell_text(cell: Any) -> str | None:
    if cell is None or isinstance(cell, str):
        return cell
    if isinstance(cell, os.PathLike):
        return os.path.abspath(os.path.expanduser(os.fsdecode(cell)))
    meaning = "with 0 for a hole, 1 for a spin and 2 for a spin of a string"
    try:
        sites = np.asarray(cell, dtype=np.float64)
    except (TypeError, ValueError):
        sites = np.empty(0)
    if sites.ndim != 2 or sites.size == 0:
        raise ValueError(f"cell: give a drawing, a name, a file, or rows of one length {meaning}")
    sites = sites[: _core.most_side + 1, : _core.most_side + 1]  # That is enough to be refused.
    for row, column in np.argwhere(~np.isin(sites, (0, 1, 2)))[:1]:
        raise ValueError(
            f"cell[{row}, {column}] is {sites[row, column]:g}; give an array {meaning}"
        )
    return "".join("".join(".#+"[int(site)] for site in row) + "\n" for row in sites)


def _either(name: str, by_name: int | None, by_symbol: int | None) -> int | None:
    if (by_name is None) == (by_symbol is None):
        fault = "missing" if by_name is None else "given twice"
        raise TypeError(f"{name} is {fault}; give either it or {SYMBOLS[name]}, as in {EXAMPLE}")
    return by_symbol if by_name is None else by_name


# The fields of one model, or of each of several, as the C++ code takes them.
def fields_of(model: Model | Iterable[Model]) -> list[Any]:
    models = list(model) if isinstance(model, Iterable) and is_list(model) else [model]
    if not models:
        raise ValueError("model: the list is empty; give at least one value")
    fields = []
    for one in models:
        if not isinstance(one, Model):
            raise ValueError(f"model: {one!r} is not a Model; write {EXAMPLE}")
        fields.append(tuple(getattr(one, key) for key in (FIELDS if one.cell else NUMBERS)))
    return fields
