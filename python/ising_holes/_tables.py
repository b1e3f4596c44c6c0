# The program's tables as pandas frames, and as people read them.

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

from ._background import import_safely

if TYPE_CHECKING:
    import pandas as pd

WIDTH = 100


def frame_of(columns: dict[str, Any]) -> pd.DataFrame:
    import_safely("pandas")
    import pandas as pd

    return pd.DataFrame(columns)


# The single values of a document, and each of its tables as a frame.
def entries_of(document: dict[str, Any]) -> dict[str, Any]:
    frames = {name: frame_of(columns) for name, columns in document["tables"].items()}
    return {**document["fields"], **frames}


def values_text(values: dict[str, Any]) -> str:
    pairs = ", ".join(f"{name}={value}" for name, value in values.items())
    return textwrap.fill(pairs, WIDTH, break_long_words=False, break_on_hyphens=False)


# What all rows share is said once, so that the columns that vary have room and none is hidden.
def text_of(frame: pd.DataFrame) -> str:
    frame = frame.dropna(axis="columns", how="all")
    shared = [name for name in frame if frame[name].nunique(dropna=False) == 1]
    varying = frame.drop(columns=shared)
    parts = [values_text({str(name): frame[name].iloc[0] for name in shared})]
    if not varying.empty:
        parts.append(varying.to_string(max_rows=20, line_width=WIDTH))
    return "\n".join(filter(None, parts))


def html_of(frame: pd.DataFrame, most_rows: int = 40) -> str:
    # Without max_cols, a notebook's pandas would hide the middle of a wide table.
    return frame.to_html(notebook=True, max_rows=most_rows, max_cols=frame.shape[1], na_rep="")
