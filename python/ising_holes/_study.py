from __future__ import annotations

import html
import numbers
import os
import textwrap
import threading
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, overload

import numpy as np

from . import _core, _tables
from ._arguments import arguments_of, is_list, path_of, plain
from ._attributes import Attributes
from ._background import Job, import_safely
from ._chain import Measurements
from ._model import NUMBERS, Model, model_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A notebook shows the columns that tell the points apart, and then those of the comparison.
IDENTITY = [
    "cell",
    *NUMBERS,
    "strips",
    "strings",
    "boundary",
    "algorithm",
]
COMPARISON = [
    "temperature",
    *(q + end for q in ("energy", "specific_heat") for end in ("", "_error", "_exact", "_pull")),
    "status",
]


# What the stored chains alone determine, so that no later release finds other values.
# A study names its seeds. Those of `all_chains` show only in the plain energies.
def _chains_of(points: pd.DataFrame, options: dict[str, Any]) -> pd.DataFrame:
    energies = ["energy_plain"] if options.get("all_chains") else []
    return points.filter([*IDENTITY, "beta", "sweeps", *energies]).copy()


def _are_same_chains(chains: pd.DataFrame, points: pd.DataFrame) -> bool:
    def is_same(name: str) -> bool:
        old, new = chains[name].to_numpy(), points[name].to_numpy()
        if old.dtype.kind != "f" or new.dtype.kind != "f":
            return bool(((old == new) | (chains[name].isna() & points[name].isna())).all())
        return np.allclose(old, new, rtol=1e-9, atol=1e-12, equal_nan=True)

    return len(chains) == len(points) and all(map(is_same, map(str, chains)))


class Results(Attributes):
    """The results of a study, as `run` and `load` return them.

    `verdict` is "agree", "disagree" or "inconclusive". `points` and `curves` are pandas frames with
    the columns of results.csv and curves.csv. Every other entry of the program's JSON is an
    attribute too: its arrays, such as `answers`, `intervals` and `peaks`, are frames.

    `next` is the whole study with the cures of its `warnings`, as a dict that `run` takes, or None
    if there is nothing to cure. `run(results.next, out=results.folder)` reuses what is stored.

    >>> results = load("results/small")
    >>> results.verdict
    'agree'
    >>> results.points[["strips", "strings", "temperature"]].head(2)
       strips  strings  temperature
    0       2        3          1.3
    1       2        3          1.5
    """

    verdict: str
    title: str
    points: pd.DataFrame
    curves: pd.DataFrame
    answers: pd.DataFrame
    intervals: pd.DataFrame
    cautions: pd.DataFrame
    collapse: pd.DataFrame
    maps: pd.DataFrame

    next: dict[str, Any] | None = None
    _answers_text = _overview_text = _scope = ""  # Results that older releases pickled lack these.

    # `options` are the arguments with which `load` would give these results again.
    def __init__(self, results: _core.StudyResults, folder: Path, options: dict[str, Any]) -> None:
        self.folder = folder
        self._options = options
        self._study = results.study()
        self._results: _core.StudyResults | None = results
        self._lock = threading.Lock()  # One thread at a time may read the stored chains.
        self._figures: list[dict[str, Any]] | None = None
        self._overview_text = results.overview_text()
        self._answers_text = results.answers_text()
        self._sentence = results.verdict_sentence()
        document = results.document()
        document["tables"]["curves"] = results.curves()
        self._entries = _tables.entries_of(document)
        self._chains = _chains_of(self.points, options)
        advice = "" if self.warnings.empty else "The frame `warnings` has advice on this study."
        next_study: Any = results.next_study()
        if next_study:
            text, work = next_study
            self.next = tomllib.loads(text)
            advice += f" To follow it, call `run(results.next, out=results.folder)`: {work}."
        self._scope = f"{results.verdict_scope()} {advice}".strip()

    # A copy has the tables and the study. It reads that study's chains again when it needs them,
    # whatever else has been run in the folder since.
    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_results": None, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _lock=threading.Lock())
        if "_chains" not in state:  # An older release pickled it.
            self._chains = _chains_of(self.points.sort_index(), self._options)
            self._overview_text = state.get("_tables_text", "")

    def __repr__(self) -> str:
        verdict = textwrap.fill(f"{self._sentence} {self._scope}", _tables.WIDTH)
        parts = (self._answers_text, verdict, self._overview_text)
        return "\n\n".join(part.strip("\n") for part in parts if part)

    def _repr_html_(self) -> str:
        points = self.points
        alike = [name for name in IDENTITY if name in points and points[name].nunique() <= 1]
        shown = [name for name in IDENTITY + COMPARISON if name in points and name not in alike]
        answers = getattr(self, "answers", points[:0]).drop(columns=alike, errors="ignore")
        # The classes keep Jupyter from reading a title's $ as mathematics.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            + (f"<h4>{html.escape(self.title)}</h4>" if self.title else "")
            + ("" if answers.empty else _tables.html_of(answers))
            + f"<p><b>{html.escape(self._sentence)}</b> {html.escape(self._scope)}</p>"
            + _tables.html_of(points[shown])
            + "</div>"
        )

    @property
    def figures(self) -> dict[str, str]:
        """The names that `plot` takes, each with its caption.

        >>> "specific-heat" in load("results/small").figures
        True
        """
        return {_short_name(figure): figure["caption"] for figure in self._described()}

    def plot(
        self,
        name: str = "specific-heat",
        *,
        model: Model | None = None,
        ax: Axes | Sequence[Axes] | None = None,
        title: str | None = None,
    ) -> Figure:
        """Draws one of the report's figures with matplotlib.

        A study of several models needs the `model`, but "collapse" has them all without one. Given
        one `ax`, the main panel is drawn into it; given several, each gets a panel. A `title` is
        shown as it is, never as mathematics.

        >>> import matplotlib.pyplot as plt
        >>> results = load("results/small")
        >>> figure, (left, right) = plt.subplots(1, 2)
        >>> results.plot("energy", ax=left) is figure
        True
        """
        import_safely("matplotlib.pyplot")
        from ._figures import plot

        spelled = str(name).replace("_", "-")
        found = [f for f in self._described() if name == f["name"] or spelled == _short_name(f)]
        if not found:
            raise ValueError(
                f"name: there is no figure {name!r}, but there are: {', '.join(self.figures)}"
            )
        models = [model_of(figure["model"]) for figure in found if figure["model"]]
        if model is not None and model in models:
            found = [found[models.index(model)]]
        elif model is None and not found[-1]["model"]:
            found = found[-1:]  # A figure of all the models follows those of each.
        elif model is not None or len(found) > 1:
            choices = ", ".join(map(repr, models)) or "None"
            raise ValueError(f"model: for the figure {name!r}, give one of {choices}")
        return plot(found[0], ax, title)

    def latex(self, name: str = "answers", *, columns: Sequence[str] | None = None) -> str:
        r"""One of the frames as LaTeX for the package booktabs, with values such as 0.5792(28).

        "answers" and "points" are set as the program prints them. Any other frame has all its
        columns, unless `columns` names some; an error is then part of its value. A column of the
        model puts all the models into one table.

        >>> text = load("results/small").latex("points", columns=["temperature", "energy"])
        >>> r"temperature & energy \\" in text
        True
        """
        frames = [key for key, entry in self._entries.items() if hasattr(entry, "columns")]
        if name not in frames:
            raise ValueError(
                f"name: there is no table {name!r}, but there are: {', '.join(frames)}"
            )
        names = [columns] if isinstance(columns, str) else list([] if columns is None else columns)
        for column in names:
            if column not in self._entries[name]:
                raise ValueError(f"columns: the table {name!r} has no column {column!r}")

        def write() -> str:
            with self._lock:
                return self._opened().latex(name, names)

        return Job().run(write)

    def series(self, point: int, *, stretches: bool = False) -> pd.DataFrame:
        """The raw measurements of row `point` of `points`, replica after replica.

        The columns are `replica` and those of Measurements. With `stretches` they are the series
        that are averaged over 16 measurements instead.

        >>> series = load("results/small").series(0)
        >>> len(series), list(series)[:5]
        (4000, ['replica', 'horizontal', 'strip', 'string', 'magnetization'])
        """
        import_safely("pandas")
        import pandas as pd

        count = len(self.points)
        if not isinstance(point, numbers.Integral) or not -count <= point < count:
            raise ValueError(
                f"point: there is no point {point!r}; give a row from 0 to {count - 1}"
            )

        def read() -> list[Any]:
            with self._lock:
                return self._opened().series(int(point) % count)

        frames = []
        for replica, by_period in enumerate(Job().run(read)):
            measurements = Measurements(by_period)
            frame = pd.DataFrame(measurements.stretches if stretches else measurements)
            frame.insert(0, "replica", replica)
            frames.append(frame)
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()

    # The caller holds the lock.
    def _opened(self) -> _core.StudyResults:
        if self._results is None:
            results = _core.load(self.folder, self._study, self._options, _core.Control())
            points = _tables.frame_of(results.document()["tables"]["points"])
            if not _are_same_chains(self._chains, points):
                raise OSError(f"{self.folder} has changed since these results; load it again")
            self._results = results
        return self._results

    def _described(self) -> list[dict[str, Any]]:
        job = Job()

        def describe() -> list[dict[str, Any]]:
            with self._lock:
                return self._opened().figures(self._options, job.control)

        if self._figures is None:
            self._figures = job.run(describe)
        return self._figures


class Costs(Attributes):
    """What the rest of a study would take on this machine, as `run` with `dry_run` finds it.

    It has `seconds`, `memory_bytes` and `disk_bytes`, and the frame `points` with a row for each
    chain.

    >>> costs = run("small.toml", out="results/new", dry_run=True)
    >>> costs.seconds > 0, len(costs.points)
    (True, 4)
    """

    seconds: float
    memory_bytes: float
    disk_bytes: float
    points: pd.DataFrame

    def __init__(self, document: dict[str, Any]) -> None:
        self._entries = _tables.entries_of(document)
        self._totals = {name: f"{value:.3g}" for name, value in document["fields"].items()}

    def __repr__(self) -> str:
        return f"Costs({_tables.values_text(self._totals)})"


StudySource = str | os.PathLike[str] | Mapping[str, Any]
Folder = str | os.PathLike[str]


class _RunOptions(TypedDict, total=False):
    overrides: Mapping[str, Any] | None
    report: bool
    time_limit: float | str | None
    formula: str
    threads: int | None
    progress: bool


@overload
def run(
    study: StudySource,
    out: Folder | None = None,
    *,
    dry_run: Literal[False] = False,
    **options: Unpack[_RunOptions],
) -> Results: ...
@overload
def run(
    study: StudySource,
    out: Folder | None = None,
    *,
    dry_run: Literal[True],
    **options: Unpack[_RunOptions],
) -> Costs: ...
@overload
def run(
    study: StudySource, out: Folder | None = None, *, dry_run: bool, **options: Unpack[_RunOptions]
) -> Results | Costs: ...
def run(
    study: StudySource,
    out: Folder | None = None,
    *,
    dry_run: bool = False,
    overrides: Mapping[str, Any] | None = None,
    report: bool = True,
    time_limit: float | str | None = None,
    formula: str = "corrected",
    threads: int | None = None,
    progress: bool = True,
) -> Results | Costs:
    """Simulates a study, analyzes it, and writes its results and report into the folder `out`.

    The study is a file, or a dict of the same shape such as `plan` returns. Its "model" may be a
    Model, and its "scan" is a list of dicts. `out` is results/<the file's stem> by default, or
    results/study for a dict. `overrides` changes keys, as the program's --set does. The same call
    resumes or extends what the folder holds. With `dry_run` it writes nothing, and returns the
    Costs.

    Ctrl-C saves and raises KeyboardInterrupt. The `time_limit`, in seconds or as in "90m", saves
    and raises TimeoutError.

    >>> study = {
    ...     "model": Model(N=3, m=1, n=2),
    ...     "lattice": {"sizes": [(2, 3), (3, 5)]},
    ...     "temperature": {"values": [1.3, 1.5]},
    ...     "simulation": {"sweeps": 20_000},
    ... }
    >>> run(study, out="results/first", report=False).verdict
    'agree'
    """
    if isinstance(study, Mapping):
        file, keys = Path(), plain(study)
    else:
        file, keys = path_of("study", study, "a path or a dict"), None
    if keys and is_list(keys.get("model")):
        raise ValueError('model: give one Model, or for several a dict such as {"N": [3, 6], ...}')
    if out is None:
        out = _core.default_folder(file if keys is None else "study")
    folder = path_of("out", out).absolute()
    if not isinstance(overrides, Mapping | None):
        raise ValueError('overrides: give a dict, such as {"sweeps": 1e6}')
    changes = plain(overrides or {})
    options = arguments_of(all_chains=False, formula=formula, threads=threads)
    arguments = options | arguments_of(
        dry_run=bool(dry_run), report=bool(report), time_limit=time_limit
    )
    job = Job("running" if progress and not dry_run else None)
    ended: Any = job.run(
        lambda: _core.run(file, keys, changes, folder, arguments, job.render, job.control)
    )
    if ended is None:
        raise TimeoutError("Stopped, with everything saved. Make the same call to go on.")
    return Costs(ended) if dry_run else Results(ended, folder, options)


def load(
    folder: Folder,
    *,
    all_chains: bool = False,
    formula: str = "corrected",
    threads: int | None = None,
    progress: bool = True,
) -> Results:
    """Analyzes what a run stored in `folder`, and writes nothing. The run may still be going on.

    `all_chains` uses every stored chain and pools seeds as replicas, as `analyze --all` does.

    >>> len(load("results/small").points)
    4
    """
    path = path_of("folder", folder).absolute()
    options = arguments_of(all_chains=bool(all_chains), formula=formula, threads=threads)
    job = Job("analyzing" if progress else None)
    return Results(job.run(lambda: _core.load(path, None, options, job.control)), path, options)


# In a study of several models, the name of a figure's files starts with its model.
def _short_name(figure: dict[str, Any]) -> str:
    return str(figure["name"]).rpartition("_")[2]
