"""The planner times the machine, so these tests ask for far too much time or far too little."""

import datetime
import pickle
import re
import tomllib
from pathlib import Path

import pytest

import ising_holes as ih

MODEL = ih.Model(3, 1, 2, j_horizontal=0.5)


@pytest.fixture(scope="module")
def planned():
    return ih.plan("free-energy", MODEL, time=datetime.timedelta(hours=1))


def test_a_plan_is_the_dict_of_its_file(planned):
    assert isinstance(planned, dict)
    assert planned == tomllib.loads(planned.text)
    assert ih.Model(**planned["model"]) == MODEL
    Path("planned.toml").write_text(planned.text)
    for study in (planned, "planned.toml"):
        assert ih.run(study, dry_run=True).disk_bytes == planned.disk_bytes


def test_a_plan_has_the_entries_of_the_program(planned, program):
    theirs = program("plan free-energy -N 3 -m 1 -n 2 --j-horizontal 0.5 --time 1h")
    assert list(planned.points) == list(theirs["points"][0])
    assert set(theirs) - set(vars(planned)) <= {"file", "version"}
    assert 0 < planned.seconds < 1.15 * 3600


def test_the_text_and_the_costs_follow_an_edit(planned):
    study = pickle.loads(pickle.dumps(planned))
    study["model"] = ih.Model(3, 20, 2)
    assert "m = 1" not in study["title"]
    Path("edited.toml").write_text(study.text)
    costs = ih.run("edited.toml", dry_run=True)
    assert set(costs.points.strip_width) == {20}
    assert study.disk_bytes == costs.disk_bytes
    study["simulation"]["sweeps_factor"] = 1000
    assert study.seconds > 100 * planned.seconds


def test_a_plan_can_be_pickled(planned):
    copy = pickle.loads(pickle.dumps(planned))
    assert (copy, copy.text) == (planned, planned.text)
    assert copy.points.equals(planned.points)


@pytest.mark.parametrize(
    ("question", "quantity"),
    [("specific-heat", "specific_heat"), ("crossover", "tc"), ("amplitude", "amplitude")],
)
def test_each_question_is_planned_for_several_models_and_writes_nothing(question, quantity):
    study = ih.plan(question, [ih.Model(N, 1, 2) for N in (2, 3)], time="2h")
    assert {ih.Model(**scan["model"]).N for scan in study["scan"]} == {2, 3}
    assert list(study.points[study.points.quantity == quantity].string_spacing) == [2, 3]
    assert (study.points.expected_error > 0).all()
    assert list(Path().iterdir()) == [Path("small.toml")]


def test_a_plan_may_be_for_more_threads_than_this_machine_has():
    assert ih.plan("free-energy", MODEL, 3600, threads=1000)["scan"]


def test_the_time_that_a_refusal_names_leads_to_an_answer():
    time, study = "0.001s", None
    # The machine may become busier between two plans, and each refusal then names a longer time.
    for _ in range(10):
        try:
            study = ih.plan("free-energy", MODEL, time, report=False)
            break
        except ValueError as refusal:
            time = re.search(r"too short .* a time of (\w+) would do", str(refusal))[1]
    assert time != "0.001s"
    (answer,) = ih.run(study, report=False).answers.query("quantity == 'free_energy'").itertuples()
    assert abs(answer.value_pull) < 6


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"question": "amplitud"}, "^question: .*amplitude"),
        ({"question": None}, "^question: "),
        ({"model": (3, 1, 2)}, "^model: .*not a Model"),
        ({"model": []}, "^model: the list is empty"),
        ({"time": "soon"}, "^time: "),
        ({"time": -1}, "^time: "),
        ({"time": float("nan")}, "^time: "),
        ({"time": None}, "^time: "),
        ({"time": "31d"}, "30 days at most"),
        ({"threads": 0}, "^threads: "),
        ({"report": "no"}, "^report: .*give True or False"),
    ],
)
def test_a_mistake_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        ih.plan(**{"question": "amplitude", "model": MODEL} | change)


def test_the_next_study_cures_the_warnings(tmp_path: Path) -> None:
    study = {
        "model": ih.Model(N=1, m=0, n=1),
        "lattice": {"sizes": [(8, 8)]},
        "temperature": {"values": [2.3]},
        "simulation": {"sweeps": 500},
    }
    with pytest.warns(UserWarning, match="It needs about"):
        short = ih.run(study, out=tmp_path / "short", report=False)
    assert "results.next" in repr(short)
    assert "ising-holes" not in repr(short)
    assert short.next is not None
    cured = ih.run(short.next, out=short.folder, report=False)
    assert cured.warnings.empty
    assert cured.next is None
