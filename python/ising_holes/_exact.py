from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import arguments_of, is_list, plain
from ._model import Model, fields_of
from ._values import Values, _Request

Models = Model | Iterable[Model]
Sizes = Sequence[int] | str | Iterable[Sequence[int] | str] | None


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
    excess: bool = False,
    collapse: bool = False,
    formula: str = "corrected",
    digits: int | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The exact `free_energy`, `energy`, `entropy` and `specific_heat`.

    `size` is (strips, strings), or a list of those. Without it the lattice is infinite. The axes
    are those of the models, boundaries, sizes and temperatures. The other arguments are the options
    of `ising-holes exact`: `kinds` adds the energy and specific heat of each kind of bond, `excess`
    adds what the strings add to the specific heat, `collapse` adds the `scaled_energy` and
    `scaled_specific_heat` of tori with their universal values, and with `digits` the values are
    decimal.Decimal. The `unit` is "absolute", "tc", "beta" or, with a size, "scaled".

    >>> exact(Model(6, 4, 4), [0.97, 1.0, 1.03], size=(8, 48), unit="tc").specific_heat.round(4)
    array([0.578 , 0.8434, 0.8253])
    >>> torus = exact(Model(6, 4, 4), -1.5, size=(8, 48), unit="scaled", collapse=True)
    >>> round(torus.scaled_energy, 2), round(torus.scaled_energy_universal, 2)
    (0.2, 0.2)
    """
    sizes, size_axis = _sizes(size)
    temperatures = _temperatures(temperature)
    models = fields_of(model)
    arguments = arguments_of(
        size=sizes,
        boundary=boundary,
        kinds=kinds,
        unit=unit,
        per=per,
        decoupled=decoupled,
        excess=excess,
        collapse=collapse,
        formula=formula,
        digits=digits,
        threads=threads,
    )
    shape = (
        *_axis(model, models),
        *_axis(boundary, arguments["boundary"]),
        *size_axis,
        *temperatures.shape,
    )
    return Values(_Request("exact", models, arguments, temperatures, progress), shape)


def critical(
    model: Models, *, digits: int | None = None, threads: int | None = None, progress: bool = True
) -> Values:
    """The exact `tc`, and the `amplitude`, `velocity` and `mass_slope` there.

    `rounded_peak_temperature` and `rounded_peak_specific_heat` give the highest maximum of the
    specific heat above T_c. They are NaN if it has none.

    >>> critical(Model(1, 0, 1)).tc
    2.26918531421302...
    >>> critical(Model(1, 0, 1), digits=25).tc
    Decimal('2.269185314213021968114491')
    """
    models = fields_of(model)
    arguments = arguments_of(digits=digits, threads=threads)
    return Values(_Request("critical", models, arguments, None, progress), _axis(model, models))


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
    against ln p, and the size at which the spike appears. The columns `spike_*` and
    `rounded_peak_*` are NaN for a size that has no such maximum.

    >>> peaks = crossover(Model(6, 4, 4), strips=[2, 8])
    >>> peaks.strips, peaks.specific_heat_at_tc.round(1)
    (array([2, 8]), array([0.7, 0.8]))
    >>> print(f"{peaks.scaling.amplitude[0]:.3f}")
    0.126
    """
    models = fields_of(model)
    arguments = arguments_of(strips=strips, boundary=boundary, aspect=aspect, threads=threads)
    # The program sorts the sizes, and leaves out one that is given twice.
    counts = _core.read_strips(arguments)
    order = np.unique(counts, return_inverse=True)[1] if is_list(strips) else None
    shape = (
        *_axis(model, models),
        *_axis(boundary, arguments["boundary"]),
        *((-1,) if is_list(strips) else ()),
    )
    return Values(_Request("crossover", models, arguments, None, progress), shape, order)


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
    models = fields_of(model)
    arguments = arguments_of(size=sizes, distances=distances, unit=unit, threads=threads)
    last = (-1,) if distances is None else _axis(distances, arguments["distances"])
    shape = (*_axis(model, models), *size_axis, *temperatures.shape, *last)
    if distances is None and len({strings for _, strings in sizes or ()}) > 1:
        shape = (-1,)
    return Values(_Request("correlations", models, arguments, temperatures, progress), shape)


def maps(
    model: Models,
    temperature: ArrayLike,
    size: Sizes = None,
    *,
    unit: str = "absolute",
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The exact energy and specific heat of each bond of the cell.

    The last axis runs over the spins of the cell, each with its `row` and `column`, and with
    `energy_right`, `energy_down`, `specific_heat_right` and `specific_heat_down`. A missing bond is
    NaN. A list of models leaves the arrays flat. `plot` also takes "energy" and "profile".

    >>> bonds = maps(Model(cell="lieb"), 0.981)
    >>> bonds.specific_heat_right.round(4)
    array([0.2284, 0.2284,    nan])
    """
    sizes, size_axis = _sizes(size)
    temperatures = _temperatures(temperature)
    arguments = arguments_of(size=sizes, unit=unit, threads=threads)
    shape = (-1,) if is_list(model) else (*size_axis, *temperatures.shape, -1)
    return Values(_Request("maps", fields_of(model), arguments, temperatures, progress), shape)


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
    models = [] if model is None else fields_of(model)
    request = _Request("verify", models, arguments_of(threads=threads), None, progress)
    values = Values(request, (-1,))
    values._entries["passed"] = "fail" not in values.status
    return values


# An argument that was given as a list has an axis. `items` are what was read from it.
def _axis(given: object, items: Sequence[object]) -> tuple[int, ...]:
    return (len(items),) if is_list(given) else ()


def _temperatures(temperature: ArrayLike) -> NDArray[np.float64]:
    try:
        temperatures = np.array(temperature, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"temperature: {error}; give a number or an array of numbers") from None
    if temperatures.size == 0:
        raise ValueError("temperature: the list is empty; give at least one value")
    return temperatures


# The sizes as pairs, and their axis if they were given as a list.
def _sizes(size: Sizes) -> tuple[list[list[int]] | None, tuple[int, ...]]:
    if size is None:
        return None, ()
    given = plain(size)
    if is_list(given) and None in given:
        raise ValueError("size: a list cannot hold None; ask for the infinite lattice separately")
    sizes = _core.read_sizes({"size": given})
    several = is_list(given) and isinstance(given[0], list | str)
    return sizes, (len(sizes),) if several else ()
