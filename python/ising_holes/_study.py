from __future__ import annotations

import dataclasses
import html
import numbers
import os
import textwrap
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core, _text
from ._attributes import Attributes
from ._background import Job
from ._chain import Measurements
from ._model import Model

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A notebook shows the columns that tell the points apart, and then those of the comparison.
IDENTITY = [
    *(field.name for field in dataclasses.fields(Model)),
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


class Results(Attributes):
    """The results of a study, as `run` and `load` return them.

    `verdict` is "agree", "disagree" or "inconclusive". `points` and `curves` are pandas frames with
    the columns of results.csv and curves.csv. Every other entry of the program's JSON is an
    attribute too: its arrays, such as `peaks` and `scaling`, are frames.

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

    # `options` are the arguments with which `load` would give these results again.
    def __init__(self, results: _core.StudyResults, folder: Path, options: dict[str, Any]) -> None:
        import pandas as pd  # It takes longer to import than the command takes to start.

        self.folder = folder
        self._options = options
        self._results: _core.StudyResults | None = results
        self._lock = threading.Lock()  # One thread at a time may read the stored chains.
        self._figures: list[dict[str, Any]] | None = None
        self._tables_text = results.tables_text()
        self._sentence = results.verdict_sentence()
        document = results.document()
        tables = document["tables"] | {"curves": results.curves()}
        self._entries = document["fields"] | {k: pd.DataFrame(v) for k, v in tables.items()}

    # A copy has the tables. It opens the folder again when it needs the chains.
    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_results": None, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _lock=threading.Lock())

    def __repr__(self) -> str:
        return self._tables_text + textwrap.fill(self._sentence, 100)

    def _repr_html_(self) -> str:
        points = self.points
        shown = [name for name in IDENTITY if name in points and points[name].nunique() > 1]
        shown += [name for name in COMPARISON if name in points]
        # The classes keep Jupyter from reading a title's $ as mathematics.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            + (f"<h4>{html.escape(self.title)}</h4>" if self.title else "")
            + f"<p><b>{html.escape(self._sentence)}</b></p>"
            + points[shown].to_html(notebook=True, max_rows=40, na_rep="")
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

        A study of several models needs the `model`. Given one `ax`, the main panel is drawn into
        it; given several, each gets a panel. A `title` is shown as it is, never as mathematics.

        >>> import matplotlib.pyplot as plt
        >>> results = load("results/small")
        >>> figure, (left, right) = plt.subplots(1, 2)
        >>> results.plot("energy", ax=left) is figure
        True
        """
        from ._figures import plot

        spelled = str(name).replace("_", "-")
        found = [f for f in self._described() if name == f["name"] or spelled == _short_name(f)]
        if not found:
            raise ValueError(
                f"there is no figure {name!r}, but there are: {', '.join(self.figures)}"
            )
        models = [Model(*figure["model"]) for figure in found if figure["model"]]
        if model is not None and model in models:
            found = [found[models.index(model)]]
        elif model is not None or len(found) > 1:
            choices = ", ".join(map(repr, models)) or "None"
            raise ValueError(f"model: for the figure {name!r}, give one of {choices}")
        return plot(found[0], ax, title)

    def series(self, point: int, *, stretches: bool = False) -> pd.DataFrame:
        """The raw measurements of row `point` of `points`, replica after replica.

        The columns are `replica` and those of Measurements. With `stretches` they are the series
        that are averaged over 16 measurements instead.

        >>> series = load("results/small").series(0)
        >>> len(series), list(series)[:5]
        (4000, ['replica', 'horizontal', 'strip', 'string', 'magnetization'])
        """
        import pandas as pd

        count = len(self.points)
        if not isinstance(point, numbers.Integral) or not -count <= point < count:
            raise ValueError(f"there is no point {point!r}; the rows run from 0 to {count - 1}")

        def read() -> list[Any]:
            with self._lock:
                return self._opened().series(int(point) % count)

        frames = []
        for replica, by_period in enumerate(Job().run(read)):
            measurements = Measurements(by_period)
            frame = pd.DataFrame(measurements.stretches if stretches else {**measurements})
            frame.insert(0, "replica", replica)
            frames.append(frame)
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()

    # The caller holds the lock.
    def _opened(self) -> _core.StudyResults:
        if self._results is None:
            results = _load(self.folder, _core.Control(), **self._options)
            if results.tables_text() != self._tables_text:
                raise OSError(f"{self.folder} has changed since these results; load it again")
            self._results = results
        return self._results

    def _described(self) -> list[dict[str, Any]]:
        job = Job()
        arguments = _text.words(threads=self._options["threads"])

        def describe() -> list[dict[str, Any]]:
            with self._lock:
                return self._opened().figures(arguments, job.control)

        if self._figures is None:
            self._figures = job.run(describe)
        return self._figures


def run(
    study: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    report: bool = True,
    time_limit: float | str | None = None,
    formula: str = "corrected",
    threads: int | None = None,
    progress: bool = True,
) -> Results:
    """Simulates a study, analyzes it, and writes its results and report into the folder `out`.

    The study is a file, or a dict of the same shape whose "model" may be a Model. `out` is
    results/<the file's stem> by default, or results/study for a dict. `overrides` changes keys, as
    the program's --set does. The same call resumes or extends what the folder holds.

    Ctrl-C saves and raises KeyboardInterrupt. The `time_limit`, in seconds or as in "90m", saves
    and raises TimeoutError.

    >>> study = {
    ...     "model": Model(string_spacing=3, strip_width=1, string_length=2),
    ...     "lattice": {"sizes": [(2, 3), (3, 5)]},
    ...     "temperature": {"values": [1.3, 1.5]},
    ...     "simulation": {"sweeps": 20_000},
    ... }
    >>> run(study, out="results/first", report=False).verdict
    'agree'
    """
    file = Path(_text.STUDY) if isinstance(study, Mapping) else _path("study", study)
    text = _text.toml_of(study) if isinstance(study, Mapping) else None
    folder = _path("out", Path("results", file.stem) if out is None else out).absolute()
    if not isinstance(overrides, Mapping | None):
        raise ValueError('overrides: give a dict, such as {"sweeps": 1e6}')
    arguments = _text.words(
        overrides=[
            _text.override(*item) for item in (overrides or {}).items() if item[1] is not None
        ],
        time_limit=time_limit,
        formula=formula,
        threads=threads,
    )
    job = Job("running" if progress else None)

    def simulate() -> _core.StudyResults | None:
        with _text.without_line_numbers(text is not None):
            return _core.run(file, text, folder, arguments, bool(report), job.render, job.control)

    results = job.run(simulate)
    if results is None:
        raise TimeoutError("Stopped, with everything saved. Make the same call to go on.")
    return Results(results, folder, {"all_chains": False, "formula": formula, "threads": threads})


def load(
    folder: str | os.PathLike[str],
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
    path = _path("folder", folder).absolute()
    options: dict[str, Any] = {"all_chains": all_chains, "formula": formula, "threads": threads}
    job = Job("analyzing" if progress else None)
    return Results(job.run(lambda: _load(path, job.control, **options)), path, options)


def _load(
    folder: Path, control: _core.Control, all_chains: bool, formula: str, threads: int | None
) -> _core.StudyResults:
    arguments = _text.words(formula=formula, threads=threads)
    return _core.load(folder, arguments, bool(all_chains), control)


def _path(name: str, path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"{name}: give a path{' or a dict' * (name == 'study')}, not {path!r}")
    text = os.fspath(path)
    if not text or "\0" in text:
        raise ValueError(f"{name}: the path {'holds a null character' if text else 'is empty'}")
    return Path(text).expanduser()


# In a study of several models, the name of a figure's files starts with its model.
def _short_name(figure: dict[str, Any]) -> str:
    return str(figure["name"]).rpartition("_")[2]
