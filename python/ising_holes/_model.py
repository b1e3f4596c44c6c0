import dataclasses

from . import _core
from ._text import word


@dataclasses.dataclass(frozen=True, order=True)
class Model:
    """One cell of the lattice: a piece of strip, and the string that hangs from its last column.

    `string_spacing` (N) is the number of columns from one string to the next. A strip has
    `strip_width` (m) vertical bonds across it, and a string has `string_length` (n) bonds.
    `j_vertical` (J) couples spins in strips and strings, and `j_horizontal` (J') those in a row.

    >>> Model(string_spacing=6, strip_width=4, string_length=4, j_horizontal=0.5)
    Model(string_spacing=6, strip_width=4, string_length=4, j_vertical=1.0, j_horizontal=0.5)
    >>> square_lattice = Model(1, 0, 1)
    """

    string_spacing: int
    strip_width: int
    string_length: int
    j_vertical: float = 1.0
    j_horizontal: float = 1.0

    def __post_init__(self) -> None:
        values = _core.read_model(model_arguments([self]))
        for field, value in zip(dataclasses.fields(self), values, strict=True):
            object.__setattr__(self, field.name, value)


def model_arguments(models: list[Model]) -> dict[str, list[str]]:
    for model in models:
        if not isinstance(model, Model):
            raise ValueError(f"model: {model!r} is not a Model; write Model(6, 4, 4)")
    return {
        field.name: [word(getattr(model, field.name)) for model in models]
        for field in dataclasses.fields(Model)
    }
