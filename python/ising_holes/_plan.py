from __future__ import annotations

import tomllib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _core, _tables
from ._arguments import arguments_of
from ._background import Job
from ._model import Model, fields_of

if TYPE_CHECKING:
    import pandas as pd


class Plan(dict[str, Any]):
    """A study as `plan` returns it. It is a dict that `run` takes, and it may be edited.

    The attributes describe the study as it was planned, and do not follow any edits. `seconds`,
    `memory_bytes` and `disk_bytes` are its costs on this machine. The frame `points` has the
    `expected_error` of each model and `quantity`. `text` is the same study as a commented file.

    >>> study = plan("free-energy", Model(N=3, m=1, n=2), time="1h")
    >>> list(study.points.quantity)
    ['free_energy']
    >>> study["simulation"]["sweeps_factor"] = 2  # This halves the variances.
    """

    text: str
    seconds: float
    memory_bytes: float
    disk_bytes: float
    points: pd.DataFrame


def plan(
    question: str,
    model: Model | Iterable[Model],
    time: float | str = "2m",
    *,
    report: bool = True,
    threads: int | None = None,
) -> Plan:
    """The study that best answers a question in a given time, as a dict that `run` takes.

    The question is "specific-heat", "free-energy", "crossover" or "amplitude". The `time`, in
    seconds or as in "90m", is by the clock, for all the models together and with the analysis.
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
    job = Job()
    text, document = job.run(lambda: _core.plan(arguments, job.control))
    study = Plan(tomllib.loads(text))
    vars(study).update(_tables.entries_of(document), text=text)
    return study
