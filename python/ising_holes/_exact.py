from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _text
from ._attributes import Attributes
from ._background import Job
from ._model import Model, model_arguments

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Models = Model | Iterable[Model]
Sizes = Sequence[int] | str | Iterable[Sequence[int] | str] | None


@dataclasses.dataclass(frozen=True)
class _Request:
    command: str
    arguments: dict[str, list[str]]
    temperatures: NDArray[np.float64] | None
    progress: bool

    # The command's document or, given the argument `plot`, its figure.
    def answer(self, **more: object) -> dict[str, Any]:
        job = Job(self.command if self.progress else None)
        given: list[Any] = [self.arguments | _text.words(**more)]
        if self.temperatures is not None:
            given.append(self.temperatures.ravel())
        answer: dict[str, Any] = job.run(lambda: getattr(_core, self.command)(*given, job.control))
        return answer


class Values(Attributes, Mapping[str, Any]):
    """What an exact function returns. Each column of its command is an attribute and a key.

    A column is an array with an axis for each argument that was a list, in the order model,
    boundary, size, temperature. Without any list it is a plain number. What is undefined is NaN.
    `points` has the same columns as a pandas frame, and each further table of the command's JSON
    is a frame too.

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
            return self._frame(name)
        return super().__getattr__(name)

    def __getitem__(self, name: str) -> Any:
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tables]

    def __repr__(self) -> str:
        return repr(self.points)

    def _repr_html_(self) -> str:
        return self._frame("points").to_html(notebook=True, max_rows=20)

    def _frame(self, name: str) -> pd.DataFrame:
        import pandas as pd  # It takes longer to import than most calls take.

        return pd.DataFrame(self._tables[name])

    def plot(
        self,
        quantity: str = "specific_heat",
        *,
        ax: Axes | Sequence[Axes] | None = None,
        title: str | None = None,
    ) -> Figure:
        """Draws the figure of the command's --plot. `ax` and `title` are as in Results.plot.

        For `exact`, the `quantity` may also be "energy", "entropy" or "free_energy".

        >>> figure = exact(Model(6, 4, 4), [1.0, 2.5], size=(2, 12)).plot("entropy")
        >>> figure.savefig("entropy.png")
        """
        from ._figures import plot

        if self._request.command == "verify":
            raise ValueError("verify has no figure")
        return plot(self._request.answer(plot=quantity), ax, title)


def exact(
    model: Models,
    temperature: ArrayLike,
    size: Sizes = None,
    *,
    boundary: str | Iterable[str] = "periodic",
    kinds: bool = False,
    unit: str = "absolute",
    per: str = "spin",
    decoupled: bool = False,
    formula: str = "corrected",
    digits: int | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The exact `free_energy`, `energy`, `entropy` and `specific_heat`.

    `size` is (strips, strings), or a list of those. Without it the lattice is infinite. The axes
    are those of the models, boundaries, sizes and temperatures. The other arguments are the options
    of `ising-holes exact`: `kinds` adds the energy and specific heat of each kind of bond, and with
    `digits` the values are decimal.Decimal.

    >>> exact(Model(6, 4, 4), [0.97, 1.0, 1.03], size=(8, 48), unit="tc").specific_heat.round(4)
    array([0.578 , 0.8434, 0.8253])
    """
    sizes, size_axis = _sizes(size)
    temperatures = _temperatures(temperature)
    arguments = _models(model) | _text.words(
        size=sizes,
        boundary=boundary,
        kinds=kinds,
        unit=unit,
        per=per,
        decoupled=decoupled,
        formula=formula,
        digits=digits,
        threads=threads,
    )
    shape = (
        *_model_axis(model, arguments),
        *_axis("boundary", boundary, arguments),
        *size_axis,
        *temperatures.shape,
    )
    return Values(_Request("exact", arguments, temperatures, progress), shape)


def critical(
    model: Models, *, digits: int | None = None, threads: int | None = None, progress: bool = True
) -> Values:
    """The exact `tc`, and the `amplitude`, `velocity` and `mass_slope` there.

    >>> critical(Model(1, 0, 1)).tc
    2.26918531421302...
    >>> critical(Model(1, 0, 1), digits=25).tc
    Decimal('2.269185314213021968114491')
    """
    arguments = _models(model) | _text.words(digits=digits, threads=threads)
    return Values(_Request("critical", arguments, None, progress), _model_axis(model, arguments))


def crossover(
    model: Models,
    strips: int | Iterable[int],
    *,
    boundary: str | Iterable[str] = "periodic",
    aspect: float = 1.0,
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The exact peaks of the specific heat against the size.

    The axes are those of the models, boundaries and strips. The frame `scaling` has the slopes
    against ln p, and the size at which the spike appears.

    >>> peaks = crossover(Model(6, 4, 4), strips=[2, 8])
    >>> peaks.strips, peaks.specific_heat_at_tc.round(1)
    (array([2, 8]), array([0.7, 0.8]))
    >>> print(f"{peaks.scaling.amplitude[0]:.3f}")
    0.126
    """
    arguments = _models(model) | _text.words(
        strips=strips, boundary=boundary, aspect=aspect, threads=threads
    )
    # The program sorts the sizes, and leaves out one that is given twice.
    counts = [_core.read_count("strips", text, 1) for text in arguments["strips"]]
    order = np.unique(counts, return_inverse=True)[1] if _text.is_list(strips) else None
    shape = (
        *_model_axis(model, arguments),
        *_axis("boundary", boundary, arguments),
        *(-1 for _ in _axis("strips", strips, arguments)),
    )
    return Values(_Request("crossover", arguments, None, progress), shape, order)


def correlations(
    model: Models,
    temperature: ArrayLike,
    size: Sizes = None,
    *,
    distances: int | Iterable[int] | None = None,
    unit: str = "absolute",
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The exact `correlation` of two strings in one row, at each `distance` in strings.

    The distances are 1, 2, 4, ... by default, and are the last axis. Tori of different widths then
    have different ones, and leave the arrays flat. `string_magnetization`, `xi_horizontal` and
    `xi_vertical` are those of the infinite lattice.

    A string counts as the mean of its two ends. So for neighbours on the square lattice at T_c,
    this is the mean of Onsager's 1 / sqrt(2) along a row and 2 / pi along a diagonal.

    >>> round(correlations(Model(1, 0, 1), 1.0, unit="tc", distances=1).correlation, 6)
    0.671863
    """
    sizes, size_axis = _sizes(size)
    temperatures = _temperatures(temperature)
    arguments = _models(model) | _text.words(
        size=sizes, distances=distances, unit=unit, threads=threads
    )
    last = (-1,) if distances is None else _axis("distances", distances, arguments)
    shape = (*_model_axis(model, arguments), *size_axis, *temperatures.shape, *last)
    if distances is None and len({spelled.rpartition("x")[2] for spelled in sizes}) > 1:
        shape = (-1,)
    return Values(_Request("correlations", arguments, temperatures, progress), shape)


def verify(
    model: Models | None = None, *, threads: int | None = None, progress: bool = True
) -> Values:
    """Holds each step of the derivation against an independent one.

    There is one value for each model and check. Without a model it takes a spread of them.
    `passed` says whether no check failed.

    >>> checks = verify(Model(3, 1, 2))
    >>> checks.passed
    True
    """
    arguments = model_arguments([]) if model is None else _models(model)
    values = Values(
        _Request("verify", arguments | _text.words(threads=threads), None, progress), (-1,)
    )
    values._entries["passed"] = "fail" not in values.status
    return values


def _require_some(name: str, values: Sequence[object] | NDArray[Any]) -> None:
    if len(values) == 0:
        raise ValueError(f"{name}: the list is empty; give at least one value")


def _models(model: Models) -> dict[str, list[str]]:
    models = _text.listed(model)
    _require_some("model", models)
    return model_arguments(models)


def _model_axis(model: Models, arguments: dict[str, list[str]]) -> tuple[int, ...]:
    return (len(arguments["string_spacing"]),) if _text.is_list(model) else ()


def _axis(name: str, given: object, arguments: dict[str, list[str]]) -> tuple[int, ...]:
    _require_some(name, arguments[name])
    return (len(arguments[name]),) if _text.is_list(given) else ()


def _temperatures(temperature: ArrayLike) -> NDArray[np.float64]:
    try:
        temperatures = np.array(temperature, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"temperature: {error}") from None
    _require_some("temperature", temperatures.ravel())
    return temperatures


# The sizes as the program spells them, and their axis if they were given as a list.
def _sizes(size: Sizes) -> tuple[list[str], tuple[int, ...]]:
    if size is None:
        return [], ()
    items = _text.listed(size)
    _require_some("size", items)
    if any(item is None for item in items):
        raise ValueError("size: a list cannot hold None; ask for the infinite lattice separately")
    several = _text.is_list(size) and (_text.is_list(items[0]) or isinstance(items[0], str))
    sizes = items if several else [items]
    spelled = ["x".join(map(_text.word, _text.listed(pair))) for pair in sizes]
    return spelled, (len(sizes),) if several else ()
