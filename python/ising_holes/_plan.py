from __future__ import annotations

import tomllib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _core, _tables
from ._arguments import arguments_of, plain
from ._background import Job
from ._model import Model, fields_of

if TYPE_CHECKING:
    import pandas as pd


class Plan(dict[str, Any]):
    """A study as `plan` returns it. It is a dict that `run` takes, and it may be edited.

    Its `text` and its costs, which are `seconds`, `memory_bytes` and `disk_bytes`, follow any
    edits. The frame `points` names the models that were planned, each with a `quantity` and the
    `expected_error` of the unedited study.

    >>> study = plan("free-energy", Model(N=3, m=1, n=2), time="1h")
    >>> list(study.points.quantity)
    ['free_energy']
    >>> study["simulation"]["sweeps_factor"] = 2  # This halves the variances.
    """

    # vars(self) holds the text and the costs as they were planned, under the properties' names.
    points: pd.DataFrame
    _threads: int | None = None
    _report = True
    _edited: tuple[str, dict[str, float]] | None = None  # The last text timed, and its costs.

    @property
    def text(self) -> str:
        """The study as a file. After an edit it has every default, and lacks the plan's comments.

        >>> study = plan("free-energy", Model(N=3, m=1, n=2), time="1h")
        >>> study["model"]["N"] = 5
        >>> "string_spacing = 5" in study.text
        True
        """
        planned: str = vars(self)["text"]
        keys = plain(self)
        return planned if keys == tomllib.loads(planned) else _core.resolved_text(keys)

    @property
    def seconds(self) -> float:
        """The time that the study takes by the clock, on this machine.

        >>> plan("free-energy", Model(N=3, m=1, n=2), time="1h").seconds < 2 * 3600
        True
        """
        return self._costs()["seconds"]

    @property
    def memory_bytes(self) -> float:
        """The memory that the study needs while it runs.

        >>> plan("free-energy", Model(N=3, m=1, n=2), time="1h").memory_bytes > 1e6
        True
        """
        return self._costs()["memory_bytes"]

    @property
    def disk_bytes(self) -> float:
        """The size of the stored chains.

        >>> plan("free-energy", Model(N=3, m=1, n=2), time="1h").disk_bytes > 1e6
        True
        """
        return self._costs()["disk_bytes"]

    def _costs(self) -> dict[str, float]:
        text = self.text
        if text == vars(self)["text"]:
            return vars(self)
        if self._edited is None or self._edited[0] != text:
            arguments = arguments_of(threads=self._threads, report=self._report)
            self._edited = text, Job().run(lambda: _core.planned_cost(text, arguments))
        return self._edited[1]


def plan(
    question: str,
    model: Model | Iterable[Model],
    time: float | str = "2m",
    *,
    report: bool = True,
    threads: int | None = None,
    progress: bool = True,
) -> Plan:
    """The study that best answers a question in a given time, as a dict that `run` takes.

    The question is "specific-heat", "free-energy", "amplitude", "crossover" for T_c and the
    exponents, or "collapse" for the finite-size crossover of all the models on one curve. The
    `time`, in seconds or as in "90m", is by the clock, for all the models and with the analysis.
    `report` and `threads` are those that the run will have. If the time is too short, the
    ValueError says what time would do, or what can be measured instead.

    Planning takes a few seconds and writes nothing. It times this machine, so two plans differ a
    little. To resume or extend a run later, keep the dict or save its `text` as a file.

    >>> study = plan("amplitude", Model(N=6, m=4, n=4), time="1h")
    >>> study["model"]["N"], len(study["scan"]) > 1
    (6, True)
    >>> list(study.points.quantity)
    ['amplitude']
    """
    arguments = arguments_of(
        question=question, model=fields_of(model), time=time, report=report, threads=threads
    )
    job = Job("planning" if progress else None)
    text, document = job.run(lambda: _core.plan(arguments, job.control))
    study = Plan(tomllib.loads(text))
    vars(study).update(_tables.entries_of(document), text=text, _threads=threads, _report=report)
    return study
