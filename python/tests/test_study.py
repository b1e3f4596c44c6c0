import pickle
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ising_holes as ih
from ising_holes import _arguments

FORMAT_1 = Path(__file__).parents[2] / "tests/data/format-1"


def files_in(folder):
    paths = filter(Path.is_file, Path(folder).rglob("*"))
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_a_run_gives_the_numbers_and_files_of_the_program(program, assert_same):
    results = ih.run("small.toml")
    assert_same(results, program("run small.toml --out theirs"))
    ours = files_in("results/small")
    for path, contents in files_in("theirs").items():
        # A PDF holds its date, and the hidden folder has the checksums of all files.
        if path.suffix != ".pdf" and not path.parts[0].startswith("."):
            assert ours[path] == contents, path
    curves = pd.read_csv("theirs/curves.csv", dtype=str)  # pandas 2 would lose last digits.
    assert len(curves) > 0
    assert list(curves) == list(results.curves)
    for name, column in results.curves.select_dtypes("number").items():
        np.testing.assert_array_equal(column, curves[name].map(float), err_msg=name)


def test_a_dict_is_read_as_its_file(small):
    study = tomllib.loads(Path("small.toml").read_text())
    study["title"] = 'A "title"\\ with\nβ, 😀 and \x7f'
    study["model"] = ih.Model(np.int64(3), 1, 2, j_horizontal=np.float32(0.5))
    study["lattice"]["sizes"] = np.array([(2, 3), (3, 5)])
    study["temperature"]["values"] = np.array([1.3, 1.5])
    study["simulation"]["target_error"] = None
    results = ih.run(study, report=False)
    assert results.title == study["title"]
    pd.testing.assert_frame_equal(results.points, small.points, check_exact=True)


@pytest.mark.filterwarnings("ignore:.*unconverged")
def test_a_run_extends_what_is_stored(small):
    ih.run("small.toml", "out", overrides={"sweeps": 1e3, "values": (1.3, 1.5)}, report=False)
    assert list(ih.load("out").points.sweeps) == [1000] * 4
    assert ih.run("small.toml", "out", report=False).points.equals(small.points)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_loading_writes_nothing(program, assert_same):
    shutil.copytree(FORMAT_1 / "finished", "old")
    before = files_in("old")
    results = ih.load("old")
    assert len(results.series(0)) == 500
    assert results.figures
    assert files_in("old") == before
    assert_same(results, program("analyze old --no-report"))


def test_the_series_average_to_their_point():
    results = ih.run("small.toml", overrides={"replicas": 2, "improved": False}, report=False)
    series = results.series(-1)
    assert list(series.replica.value_counts()) == [4000, 4000]
    expected = results.points.abs_magnetization.iloc[-1]
    assert series.abs_magnetization.mean() == pytest.approx(expected, rel=1e-12)
    with pytest.raises(ValueError, match="no point 4"):
        results.series(4)


def test_a_notebook_shows_the_verdict_and_the_title_as_text(small):
    page = small._repr_html_()
    assert "agrees with the exact solution at all 4 points" in page
    assert "&lt;b&gt;$5&lt;/b&gt;" in page
    assert "<th>specific_heat_pull</th>" in page
    assert max(map(len, repr(small).splitlines())) <= 100


def test_what_the_program_warns_of_is_a_warning():
    with pytest.warns(UserWarning, match="unconverged") as caught:
        ih.run("small.toml", overrides={"sweeps": 20}, report=False)
    assert caught[0].filename == __file__


def test_a_mistake_in_a_file_gets_the_message_of_the_program(program):
    Path("small.toml").write_text(Path("small.toml").read_text().replace("sweeps", "sweps"))
    with pytest.raises(ValueError, match=r"small.toml:\d+: .*did you mean") as caught:
        ih.run("small.toml")
    assert str(caught.value) in " ".join(program("run small.toml").split())
    assert not Path("results").exists()


def test_a_mistake_in_a_dict_names_its_key():
    with pytest.raises(ValueError, match=r"^sweps: .*did you mean"):
        ih.run({"simulation": {"sweps": 1}})


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: ih.run("missing.toml"), "missing.toml"),
        (lambda: ih.run("caf\udce9.toml"), "caf"),
        (lambda: ih.run("small.toml", out="small.toml/out"), "small.toml"),
        (lambda: ih.load("missing"), "missing"),
    ],
)
def test_trouble_with_a_file_is_an_os_error(call, name):
    with pytest.raises(OSError, match=name):
        call()


def test_a_damaged_checkpoint_is_an_os_error(small):
    shutil.copytree(small.folder, "copy")
    damaged = next(Path("copy/chains").glob("*/*.h5"))
    damaged.write_bytes(damaged.read_bytes()[:-100])
    with pytest.raises(OSError, match=damaged.name):
        ih.load("copy")


def test_the_time_limit_saves():
    with pytest.raises(TimeoutError, match="everything saved"):
        ih.run("small.toml", "out", overrides={"sweeps": 1e12}, time_limit="0.3s")
    assert list(Path("out/chains").glob("*/*.h5"))


def test_pickled_results_keep_their_tables_and_open_their_folder_again():
    results = ih.run("small.toml", "out", report=False)
    copy, late = (pickle.loads(pickle.dumps(results)) for _ in range(2))
    assert (repr(copy), copy.verdict) == (repr(results), "agree")
    assert copy.series(1).equals(results.series(1))
    assert copy.figures == results.figures
    ih.run("small.toml", "out", overrides={"sweeps": 8000}, report=False)
    assert late.points.equals(results.points)
    assert late.series(1).equals(results.series(1))
    assert late.plot().axes


def test_pickled_results_refuse_a_folder_that_has_lost_their_chains():
    copy = pickle.loads(pickle.dumps(ih.run("small.toml", "out", report=False)))
    shutil.rmtree(next(Path("out/chains").iterdir()))
    with pytest.raises(OSError, match="has changed"):
        copy.plot()


def test_results_that_an_older_release_pickled_in_other_words_still_open():
    results = ih.run("small.toml", "out", report=False)
    state = pickle.loads(pickle.dumps(results.__getstate__()))
    del state["_chains"], state["_overview_text"]
    state["_tables_text"] = "The tables in the words of release 1.2."
    points = state["_entries"]["points"].drop(columns=["cell", "j_string"])
    state["_entries"]["points"] = points.assign(energy=0.0, energy_error=1.0)
    old = ih.Results.__new__(ih.Results)
    old.__setstate__(state)
    assert old.series(1).equals(results.series(1))
    assert old.plot().axes
    assert "release 1.2" in repr(old)


def test_pickled_results_of_all_chains_refuse_those_of_another_seed():
    ih.run("small.toml", "out", report=False)
    same, late = (pickle.loads(pickle.dumps(ih.load("out", all_chains=True))) for _ in range(2))
    assert len(same.series(0)) > 0
    shutil.rmtree("out")
    ih.run("small.toml", "out", overrides={"seed": 99}, report=False)
    with pytest.raises(OSError, match="has changed"):
        late.series(0)


def small_dict(**changes):
    return tomllib.loads(Path("small.toml").read_text()) | changes


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_two_studies_from_dicts_keep_their_own_series_and_figures():
    studies = [small_dict(model=ih.Model(N, 1, 2)) for N in (2, 3)]
    pickles = [pickle.dumps(ih.run(study, report=False)) for study in studies]
    for study, results in zip(studies, map(pickle.loads, pickles), strict=True):
        alone = ih.Chain(study["model"], (2, 3), 1.3).advance(4000)
        assert np.array_equal(results.series(0).energy, alone.energy)
        assert results.plot().get_suptitle().startswith(f"N = {study['model'].N}")


def test_a_tilde_is_the_home_folder(monkeypatch):
    Path("home").mkdir()
    shutil.move("small.toml", "home")
    monkeypatch.setenv("HOME", str(Path("home").absolute()))
    ih.run("~/small.toml", "~/out", report=False)
    assert ih.load(Path("~/out")).folder == Path("home/out").absolute()
    assert not Path("~").exists()


def test_a_dry_run_gives_the_costs_and_writes_nothing(program):
    costs = ih.run("small.toml", dry_run=True)
    theirs = program("run small.toml --dry-run")
    assert costs.disk_bytes == theirs["disk_bytes"]
    assert list(costs.points) == list(theirs["points"][0])
    assert f"seconds={costs.seconds:.3g}" in repr(costs)
    assert not Path("results").exists()


def test_a_notebook_shows_the_answers_as_a_table(small):
    assert isinstance(small.answers, pd.DataFrame)
    assert isinstance(small.intervals, pd.DataFrame)
    results = pickle.loads(pickle.dumps(small))
    results.answers = pd.DataFrame({"string_spacing": [3], "quantity": ["tc"], "value": [1.25]})
    assert "<td>tc</td>" in results._repr_html_()
    assert "string_spacing" not in results._repr_html_()


@pytest.mark.parametrize(
    ("changes", "overrides", "message"),
    [
        ({}, {"seed": 2**63 + 5}, rf'^overrides\["seed"\]: {2**63 + 5} is above the limit'),
        ({}, {"sweps": 1}, r'^overrides\["sweps"\]: .*did you mean sweeps'),
        ({}, {"sweeps": "many"}, "give an int or a float$"),
        ({}, {"improved": 1}, "give True or False$"),
        ({"simulation": {}}, {}, r'sweeps: .*missing; add it to study\["simulation"\]$'),
        ({"seed": 2}, {}, r'^seed: .*study\["simulation"\]\["seed"\]$'),
        ({"lattice": (2, 3)}, {}, "^lattice: .*give a dict"),
        ({"lattice": {"sizes": 8}}, {}, r"^sizes: .*give \(strips, strings\)"),
        ({"temperature": {"values": [1, None]}}, {}, "^values: .*not None"),
    ],
)
def test_a_mistake_in_python_gets_a_remedy_in_python(changes, overrides, message):
    with pytest.raises(ValueError, match=message):
        ih.run(small_dict(**changes), overrides=overrides)


def test_a_file_and_its_overrides_each_get_their_own_remedy():
    with pytest.raises(ValueError, match=r"give True or False$"):
        ih.run("small.toml", overrides={"improved": "no"})
    Path("small.toml").write_text(Path("small.toml").read_text() + "improved = 'no'")
    with pytest.raises(ValueError, match="write true or false"):
        ih.run("small.toml")


@pytest.mark.parametrize("title", [r"$\beta$ scan", 'a "b"', "J'", 'J\' and "J"'])
def test_an_override_keeps_its_text(title):
    overrides = {"title": title, "target_error": None}
    assert ih.run("small.toml", overrides=overrides, report=False).title == title


def test_an_empty_table_keeps_the_types_of_its_columns():
    results = ih.run("small.toml", overrides={"sizes": [(2, 3)]}, report=False)
    assert results.warnings.message.str.contains("x").empty
    assert results.scaling[results.scaling.reliable].value.empty
    assert results.crossings.empty
    assert results.crossings.strips.dtype == results.points.strips.dtype


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ih.run(ih.Model(3, 1, 2)), "^study: give a path or a dict"),
        (lambda: ih.run({"model": [ih.Model(3, 1, 2)] * 2}), "^model: give one"),
        (lambda: ih.run("small.toml", overrides=["sweeps=1e6"]), "^overrides: give a dict"),
        (lambda: ih.load(None), "^folder: give a path"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("unit", ["ns", "us", "ms"])
def test_a_numpy_duration_keeps_its_unit(unit):
    limit = np.timedelta64(20, "ms").astype(f"timedelta64[{unit}]")
    assert _arguments.plain([limit, np.array([limit])]) == [0.02, [0.02]]
    with pytest.raises(TimeoutError):
        ih.run("small.toml", overrides={"sweeps": 1e12}, time_limit=limit)


@pytest.mark.parametrize("limit", [np.datetime64("2030-01-01", "ns"), np.timedelta64(1, "M")])
def test_a_date_or_a_month_is_no_time_limit(limit):
    with pytest.raises(ValueError, match=r"^time_limit: .* is not a positive duration"):
        ih.run("small.toml", time_limit=limit)


def test_a_study_named_with_dots_stays_inside_results():
    Path("small.toml").rename("...toml")
    assert ih.run("...toml", report=False).folder == Path("results/...toml").absolute()


def test_the_keys_of_a_scan_get_advice_and_warnings_for_a_dict():
    study = tomllib.loads(Path("small.toml").read_text())
    with pytest.raises(ValueError, match=r'study\["scan"\]\[1\]\["simulation"\]\["replicas"\]'):
        ih.run(study | {"scan": [{}, {"replicas": 4}]}, dry_run=True)
    with pytest.warns(UserWarning, match="^values: no scan uses these temperatures"):
        ih.run(study | {"scan": [{"temperature": {"values": 2}}]}, dry_run=True)
