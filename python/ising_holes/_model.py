import dataclasses
from collections.abc import Iterable
from typing import Any

from . import _core
from ._arguments import arguments_of, is_list

SYMBOLS = {"string_spacing": "N", "strip_width": "m", "string_length": "n"}
EXAMPLE = "Model(N=6, m=4, n=4)"


@dataclasses.dataclass(frozen=True, order=True, init=False)
class Model:
    """One cell of the lattice: a piece of strip, and the string that hangs from its last column.

    `string_spacing` or `N` is the number of columns from one string to the next. A strip has
    `strip_width` or `m` vertical bonds across it, and a string has `string_length` or `n` bonds.
    `j_vertical` (J) couples spins in strips and strings, and `j_horizontal` (J') those in a row.

    >>> Model(N=6, m=4, n=4, j_horizontal=0.5)
    Model(string_spacing=6, strip_width=4, string_length=4, j_vertical=1.0, j_horizontal=0.5)
    >>> square_lattice = Model(1, 0, 1)
    """

    string_spacing: int
    strip_width: int
    string_length: int
    j_vertical: float = 1.0
    j_horizontal: float = 1.0

    def __init__(
        self,
        string_spacing: int | None = None,
        strip_width: int | None = None,
        string_length: int | None = None,
        j_vertical: float = 1.0,
        j_horizontal: float = 1.0,
        *,
        N: int | None = None,
        m: int | None = None,
        n: int | None = None,
    ) -> None:
        given = arguments_of(
            string_spacing=_either("string_spacing", string_spacing, N),
            strip_width=_either("strip_width", strip_width, m),
            string_length=_either("string_length", string_length, n),
            j_vertical=j_vertical,
            j_horizontal=j_horizontal,
        )
        for name, value in given.items():
            if is_list(value):
                raise ValueError(
                    f"{name}: a Model has a single value, not a list; for several models, make a "
                    "list such as [Model(N, 4, 4) for N in (3, 6)]"
                )
        for name, value in zip(given, _core.read_model(given), strict=True):
            object.__setattr__(self, name, value)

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
        fields.append(dataclasses.astuple(one))
    return fields
