import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import ising_holes as ih
from ising_holes._figures import mathtext

MODEL = ih.Model(3, 1, 2)


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ([("T", True, "normal"), ("c", False, "subscript")], r"$T_{\mathrm{c}}$"),
        ([("p s", True, "normal"), (" (1 − ξ)", False, "normal")], r"$p\,s$ (1 − ξ)"),
        ([("1/", False, "superscript"), ("z", True, "superscript")], r"$^{\mathrm{1/}z}$"),
        ([("$5 or {x}_1", False, "normal")], r"\$5 or {x}_1"),
    ],
)
def test_labels_are_set_from_their_runs(label, expected):
    assert mathtext(label) == expected


def test_a_figure_shows_the_points_and_their_pulls(small):
    values, pulls = small.plot("specific-heat").axes
    shown = [bars.lines[0].get_ydata() for bars in values.containers]
    assert np.array_equal(np.concatenate(shown), small.points.specific_heat)
    marked = [line.get_ydata() for line in pulls.lines if line.get_linestyle() == "None"]
    assert np.allclose(np.concatenate(marked), small.points.specific_heat_pull)
    assert pulls.get_xlabel() == "temperature $T$"


def test_one_ax_gets_the_main_panel_with_both_labels(small):
    figure, ax = plt.subplots()
    assert small.plot("specific_heat", ax=ax) is figure
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("temperature $T$", "specific heat $c$")
    assert figure.axes == [ax]


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_in_a_narrow_ax_the_legend_stands_between_the_frame_and_a_title(small, layout):
    figure, ax = plt.subplots(figsize=(2.5, 3), layout=layout)
    small.plot("specific-heat", ax=ax)
    title = ax.set_title("(a)")
    figure.canvas.draw()
    legend = ax.get_legend().get_window_extent()
    assert ax.bbox.y1 <= legend.y0 < legend.y1 <= title.get_window_extent().y0 < figure.bbox.y1
    assert legend.x1 <= figure.bbox.x1


@pytest.mark.parametrize("own_figure", [True, False])
def test_a_title_stays_text(small, own_figure):
    # As mathematics this title would not even parse.
    ax = None if own_figure else plt.subplots()[1]
    with plt.rc_context({"svg.fonttype": "none"}):
        small.plot("lattice", title=small.title, ax=ax).savefig("titled.svg")
    assert "$5&lt;/b&gt; or $x^{2$" in Path("titled.svg").read_text()


def test_a_study_of_several_models_needs_the_model():
    results = ih.run("small.toml", overrides={"N": [2, 3], "sizes": [2, 3]}, report=False)
    with pytest.raises(ValueError, match="string_spacing=2"):
        results.plot("energy")
    with pytest.raises(ValueError, match="there are: specific-heat"):
        results.plot("heat")
    chosen = ih.Model(3, 1, 2, j_horizontal=0.5)
    assert results.plot("energy", model=chosen).get_suptitle().startswith("N = 3")
    assert len(results.plot("models").axes[0].containers) == 2


def test_the_picture_of_an_open_lattice_shows_its_edges():
    results = ih.run("small.toml", overrides={"boundary": "open", "sizes": [2, 3]}, report=False)
    legend = results.plot("lattice-open").axes[0].get_legend()
    assert "open edge" in [text.get_text() for text in legend.get_texts()]


def labels_in(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_panels_share_a_logarithmic_axis_without_a_warning():
    assert ih.correlations(MODEL, [1, 40]).plot().axes[-1].get_xscale() == "log"


def test_the_correlations_of_many_temperatures_include_the_critical_one():
    figure = ih.correlations(MODEL, np.linspace(0.9, 1.1, 11), unit="tc").plot()
    assert "slope −1/4" in labels_in(figure.axes[0])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_lattices_are_drawn_by_rising_area_and_told_apart():
    ih.run("small.toml", "out", overrides={"sizes": [(2, 24), (3, 3), (4, 4)]}, report=False)
    ih.run("small.toml", "out", overrides={"sizes": [(3, 3)], "algorithm": "wolff"}, report=False)
    labels = labels_in(ih.load("out", all_chains=True).plot().axes[0])
    drawn = [label for label in labels if "×" in label]
    assert drawn == ["3×3 SW", "3×3 Wolff", "4×4 SW", "2×24 SW"]


def test_the_exact_functions_have_figures():
    assert len(ih.critical([MODEL, ih.Model(6, 1, 2)]).plot().axes) == 2
    assert ih.correlations(MODEL, [1, 2], distances=[1, 2]).plot().axes[0].get_xscale() == "log"
    peaks = ih.crossover(MODEL, [2, 4])
    heights = peaks.plot().axes[-1]
    assert any(np.array_equal(one.get_ydata(), peaks.peak_specific_heat) for one in heights.lines)


@pytest.mark.parametrize(
    ("call", "label"),
    [
        (lambda: ih.critical([ih.Model(3, 8, 8), ih.Model(6, 8, 8)]), "amplitude"),
        (lambda: ih.crossover(MODEL, [2, 4]), "specific heat"),
    ],
)
def test_two_axes_get_the_two_panels_of_release_1_1(call, label):
    values = call()
    assert len(values.plot().axes) == 3
    axes = plt.subplots(2)[1]
    values.plot(ax=axes)
    assert axes[1].get_ylabel().startswith(label)


def test_too_many_curves_are_refused_without_naming_a_flag():
    with pytest.raises(ValueError, match=r"^\d+ curves cannot be told apart"):
        ih.exact([ih.Model(N, 1, 2) for N in range(1, 200)], [1, 2]).plot()


def test_the_command_writes_the_whole_report_without_gnuplot(program, monkeypatch):
    program("run small.toml --out theirs")
    monkeypatch.setenv("PATH", "/nowhere")
    command = [sys.executable, "-m", "ising_holes", "run", "small.toml", "--out", "ours"]
    ended = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "left out" not in ended.stderr
    ours, theirs = ({p.name for p in Path(out, "figures").iterdir()} for out in ("ours", "theirs"))
    assert ours == theirs >= {"specific-heat.svg", "spins.pdf"}
    assert "matplotlib" in Path("ours/figures/specific-heat.svg").read_text()
    assert Path("ours/results.h5").read_bytes() == Path("theirs/results.h5").read_bytes()
    pages = [Path(out, "report.html").read_text() for out in ("ours", "theirs")]
    assert pages[0].count("<img") == pages[1].count("<img") > 0
