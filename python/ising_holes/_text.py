# Writes Python's values as the text that the program reads. The program's parsers then check them,
# so that nothing is checked twice, and a mistake gets the program's message.

import contextlib
import dataclasses
import json
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

# The name that messages give a study that is no file.
STUDY = "study"


def is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


# A list for a list, a single value or None.
def listed(value: Any) -> list[Any]:
    return [] if value is None else list(value) if is_list(value) else [value]


def word(value: object) -> str:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    return str(value)


def words(**arguments: object) -> dict[str, list[str]]:
    return {name: [word(item) for item in listed(value)] for name, value in arguments.items()}


def toml_value(value: Any) -> str:
    if is_list(value):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, numbers.Number):
        return str(value).lower()
    # JSON's strings are TOML's, except that TOML also escapes the delete character.
    return json.dumps(str(value), ensure_ascii=False).replace("\x7f", r"\u007f")


# What follows the program's --set. It takes text as it stands, with no escapes.
def override(key: str, value: Any) -> str:
    if not isinstance(value, str):
        return f"{key}={toml_value(value)}"
    quote = next((mark for mark in "'\"" if mark not in value), "")
    return f"{key}={quote}{value}{quote}"


def toml_of(study: Mapping[str, Any]) -> str:
    top: list[str] = []
    sections: list[str] = []
    for name, value in study.items():
        if dataclasses.is_dataclass(value) and not isinstance(value, type):
            value = dataclasses.asdict(value)
        if name == "model" and is_list(value):
            raise ValueError(
                'model: give one Model, or for several a dict such as {"N": [3, 6], ...}'
            )
        if isinstance(value, Mapping):
            sections += [f"[{toml_value(name)}]", *_lines(value)]
        else:
            top += _lines({name: value})
    return "\n".join([*top, *sections, ""])


def _lines(keys: Mapping[str, Any]) -> list[str]:
    return [f"{toml_value(k)} = {toml_value(v)}" for k, v in keys.items() if v is not None]


# The user never sees the text made of a dict, so its line numbers are cut from messages.
@contextlib.contextmanager
def without_line_numbers(from_dict: bool = True) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        if not from_dict:
            raise
        raise ValueError(re.sub(rf"^{STUDY}(:\d+)?: ", "", str(error))) from None
