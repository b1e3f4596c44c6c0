# Turns what users give into the built-in types that the C++ code takes. That code checks them.

import dataclasses
import datetime
import decimal
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np


def is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


# tolist() alone would give times in nanoseconds as bare numbers, which pass for seconds.
def _without_numpy(value: Any) -> Any:
    if value.dtype.kind == "m" and np.datetime_data(value.dtype)[0] not in ("Y", "M"):
        value = value / np.timedelta64(1, "s")
    elif value.dtype.kind in "mM":  # A date is no duration, and months have no fixed length.
        value = value.astype(str)
    return value.tolist()


# The value as None, a bool, an int, a float or a str, or as lists and dicts of those.
def plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = _without_numpy(value)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | decimal.Decimal):
        return float(value)
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = dataclasses.asdict(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if is_list(value) else str(value)


def arguments_of(**arguments: object) -> dict[str, Any]:
    return {name: plain(value) for name, value in arguments.items()}


def path_of(name: str, path: object, expected: str = "a path") -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"{name}: give {expected}, not {path!r}")
    text = os.fsdecode(path)
    if not text or "\0" in text:
        raise ValueError(f"{name}: the path {'holds a null character' if text else 'is empty'}")
    return Path(os.path.expanduser(text))
