"""Studies with scans, and the tables and figures that answer their questions."""

import os
import re
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ising_holes as ih

MODEL = ih.Model(6, 4, 4)
SCANS = """\
[model]
N = [2, 3]
m = [1, 2]
n = 2
paired = true
[simulation]
sweeps = 2000
sweeps_factor = 2
[[scan]]
lattice.sizes = [[2, 3]]
temperature.values = [1.3, 1.5]
[[scan]]
lattice.sizes = [[3, 5]]
temperature.values = [1.6]
simulation.sweeps = 3000
"""


@pytest.fixture(scope="module")
def spike(windows, tmp_path_factory):
    study = {"model": MODEL, "temperature": {"unit": "tc"}, "scan": windows}
    return ih.run(study, tmp_path_factory.mktemp("spike"), report=False)


def test_a_dict_with_scans_is_read_as_its_file(program, assert_same):
    Path("scans.toml").write_text(SCANS)
    results = ih.run(tomllib.loads(SCANS), report=False)
    assert_same(results, program("run scans.toml --no-report"))
    columns = ["string_spacing", "strip_width", "strips", "temperature", "sweeps"]
    assert results.points[columns].to_numpy().tolist() == [
        [*model, *point]
        for model in [(2, 1), (3, 2)]
        for point in [(2, 1.3, 4000), (2, 1.5, 4000), (3, 1.6, 6000)]
    ]


def test_a_scan_takes_a_model_and_arrays_and_the_overrides():
    scans = tuple(
        {"model": ih.Model(N, 1, 2), "temperature": {"values": np.array([1.3, 1.5])}}
        for N in (2, 3)
    )
    study = {"lattice": {"sizes": [(2, 3)]}, "simulation": {"sweeps": 20_000}, "scan": scans}
    points = ih.run(study, overrides={"sweeps_factor": 2}, report=False).points
    assert list(points.string_spacing) == [2, 2, 3, 3]
    assert list(points.sweeps) == [40_000] * 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda study: study["scan"][1]["simulation"].update(sweps=1), r"^scan\[1\]: sweps: "),
        (lambda study: study["scan"][1].pop("temperature"), "scan.*: values: .*missing"),
        (lambda study: study.update(scan=[1]), "^scan: .*a list"),
        (lambda study: study["model"].update(N=[2, 3, 4]), "paired"),
        (lambda study: study["simulation"].update(sweeps_factor=0), "^sweeps_factor: "),
    ],
)
def test_a_bad_scan_is_refused_before_anything_is_written(change, message):
    study = tomllib.loads(SCANS)
    change(study)
    with pytest.raises(ValueError, match=message):
        ih.run(study)
    assert not Path("results").exists()


def test_the_answers_and_intervals_are_those_of_the_files(spike, program, assert_same):
    assert_same(spike, program(f"analyze {spike.folder} --no-report"))
    for name in ("answers", "intervals"):
        ours, stored = getattr(spike, name), pd.read_csv(spike.folder / f"{name}.csv")
        assert list(ours) == list(stored)
        assert len(ours) == len(stored) > 0
    assert list(spike.intervals.strips) == [1, 2, 4, 8, 16]
    assert (spike.intervals.mean_specific_heat_pull.abs() < 5).all()
    amplitude = spike.answers.set_index("quantity").loc["amplitude"]
    assert amplitude.value_exact == ih.critical(MODEL).amplitude
    assert abs(amplitude.value_pull) < 5


def test_the_new_columns_of_a_study(spike, small):
    squared = {"magnetization_squared", "magnetization_squared_error"}
    assert (small.points[[*squared, "tau_energy_error"]] > 0).all(axis=None)
    assert squared <= set(small.curves)
    assert "kind" in small.peaks
    by_windows = spike.scaling.set_index("quantity").loc["amplitude_by_windows"]
    assert by_windows.value_same_sizes == pytest.approx(ih.critical(MODEL).amplitude, rel=0.1)


def test_lattices_that_are_too_small_get_a_caution():
    near_tc = {"unit": "tc", "values": [0.9, 0.95, 1, 1.05, 1.1]}
    results = ih.run("small.toml", overrides=near_tc, report=False)
    assert not results.scaling.reliable.all()
    assert results.cautions.message[0] in " ".join(repr(results).split())


@pytest.mark.filterwarnings("error")
def test_advice_on_obtaining_tc_is_in_the_table_and_is_not_raised():
    results = ih.run("small.toml", report=False)
    assert results.warnings.message.str.contains("does not give Tc").any()
    assert "`warnings` has advice" in results._repr_html_()


def test_results_lead_with_their_answers(spike):
    head = repr(spike).split("\n\n")[0]
    assert "amplitude" in head
    assert "agrees" not in head
    assert max(map(len, repr(spike).splitlines())) <= 100
    page = spike._repr_html_()
    assert page.index("<td>amplitude</td>") < page.index("agrees") < page.index("energy_pull")


def test_printed_results_are_the_one_screen_of_the_command(spike):
    lines = str(spike).splitlines()
    assert len(lines) < 30
    words = [os.environ["ISING_HOLES_PROGRAM"], "analyze", spike.folder, "--no-report"]
    screen = subprocess.run(words, capture_output=True, text=True, check=True).stdout.splitlines()
    tables = [line for line in lines if "  " in line]
    assert len(tables) > 4
    assert set(tables) <= set(screen)


def test_every_frame_can_be_set_for_latex(spike):
    assert re.search(r"\namplitude \$A\$ & 0\.\d+\(\d+\) & ", spike.latex("answers"))
    assert "mean specific heat & exact & pull" in spike.latex("intervals")
    assert "\nstrip width \\\\\n" in spike.latex("points", columns=["strip_width"])
    for name in ("points", "curves", "scaling", "warnings", "peaks"):
        assert "\\toprule" in spike.latex(name)
    with pytest.raises(ValueError, match="there are: points"):
        spike.latex("verdict")
    with pytest.raises(ValueError, match="no column 'heat'"):
        spike.latex("points", columns=["heat"])


def test_results_without_answers_lead_with_their_verdict(small):
    assert small.answers.empty
    assert "value_pull" in small.answers
    assert "gives no answers" in small.latex("answers")
    assert "tabular" not in small.latex("answers")
    assert "agrees" in repr(small).splitlines()[0]


def marks_in(ax):
    return np.concatenate([bars.lines[0].get_ydata() for bars in ax.containers])


def test_the_spike_shows_the_windows(spike):
    ax = spike.plot("spike").axes[0]
    assert ax.get_xscale() == "log"
    assert sorted(marks_in(ax)) == sorted(spike.intervals.mean_specific_heat)


@pytest.mark.parametrize(
    ("name", "column"),
    [("magnetization", "abs_magnetization"), ("susceptibility", "susceptibility")],
)
def test_the_magnetic_figures_show_the_points(small, name, column):
    assert np.array_equal(marks_in(small.plot(name).axes[0]), small.points[column])


def test_the_figure_of_the_models_shows_their_answers(windows):
    study = {"model": {"N": [2, 3], "m": 1, "n": 2}, "temperature": {"unit": "tc"}, "scan": windows}
    results = ih.run(study, report=False)
    amplitudes = results.answers.query("quantity == 'amplitude'").value
    assert len(amplitudes) == 2
    (ax,) = [ax for ax in results.plot("models").axes if "amplitude" in ax.get_ylabel()]
    assert np.array_equal(marks_in(ax), amplitudes)


def test_the_warning_of_other_chains_serves_python_too():
    ih.run("small.toml", report=False)
    with pytest.warns(UserWarning, match=r"load\(\.\.\., all_chains=True\)"):
        ih.run("small.toml", overrides={"seed": 2}, report=False)


def test_the_warning_of_a_removed_report_names_no_flag():
    ih.run("small.toml")
    with pytest.warns(UserWarning, match="run the study again with its report"):
        ih.run("small.toml", formula="printed", report=False)


def test_a_conflict_with_stored_chains_names_no_flag():
    ih.run("small.toml", report=False)
    with pytest.raises(ValueError, match=r"give another output folder$"):
        ih.run("small.toml", overrides={"measure_every": 2})
