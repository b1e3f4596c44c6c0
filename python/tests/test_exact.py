import dataclasses
import pickle
import re
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import ising_holes as ih

MODEL = ih.Model(3, 1, 2, j_horizontal=0.5)
FLAGS = "-N 3 -m 1 -n 2 --j-horizontal 0.5"


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: ih.exact(MODEL, [2, 1.1]), "exact -T 2,1.1"),
        (lambda: ih.exact(MODEL, 1, unit="tc"), "exact -T 1 --unit tc"),
        (
            lambda: ih.exact(MODEL, [0, 0.7], [(4, 6), "2x3"], unit="beta", per="site"),
            "exact -T 0,0.7 --size 4x6,2x3 --unit beta --per site",
        ),
        (
            lambda: ih.exact(MODEL, 1.5, decoupled=True, formula="printed"),
            "exact -T 1.5 --decoupled --formula printed",
        ),
        (
            lambda: ih.exact(MODEL, 1.5, [(1, 4), (2, 3)], boundary=["open", "open-vertical"]),
            "exact -T 1.5 --size 1x4,2x3 --boundary open,open-vertical",
        ),
        (lambda: ih.exact(MODEL, 1.5, (2, 3), kinds=True), "exact -T 1.5 --size 2x3 --kinds"),
        (lambda: ih.correlations(MODEL, [1, 2], distances=3), "correlations -T 1,2 --distances 3"),
        (
            lambda: ih.correlations(MODEL, 1, [(2, 4), (2, 8)], unit="tc"),
            "correlations -T 1 --unit tc --size 2x4,2x8",
        ),
        (
            lambda: ih.crossover(MODEL, [1, 2], boundary="open-vertical"),
            "crossover --strips 1,2 --boundary open-vertical",
        ),
        (lambda: ih.critical(MODEL), "critical"),
        (lambda: ih.crossover(MODEL, [4, 2], aspect=2), "crossover --strips 4,2 --aspect 2"),
        (lambda: ih.verify(MODEL), "verify"),
    ],
)
def test_each_function_gives_the_numbers_of_its_command(call, line, program, assert_same):
    assert_same(call(), program(f"{line} {FLAGS}"))


def test_each_list_adds_an_axis():
    models, sizes = [MODEL, ih.Model(1, 0, 1)], np.array([(2, 3), (4, 6), (5, 5)])
    temperatures = np.linspace(1, 3, 20).reshape(4, 5).T
    energy = ih.exact(models, temperatures, sizes, boundary=["open", "periodic"]).energy
    assert energy.shape == (2, 2, 3, 5, 4)
    alone = ih.exact(models[1], temperatures[3, 1], sizes[2], boundary="open").energy
    assert isinstance(alone, float)
    assert energy[1, 0, 2, 3, 1] == alone
    assert ih.correlations(MODEL, [1, 2], (2, 8)).distance.tolist() == [[1, 2, 4]] * 2


def test_a_crossover_keeps_the_order_of_its_strips():
    peaks = ih.crossover(MODEL, [8, 2, 4, 2])
    assert list(peaks.strips) == [8, 2, 4, 2]
    assert peaks.specific_heat_at_tc[0] == ih.crossover(MODEL, 8).specific_heat_at_tc


def test_the_spike_and_the_rounded_peak_have_their_own_columns():
    wide = ih.Model(3, 8, 8)
    critical = ih.critical([wide, ih.Model(1, 0, 1)])
    temperature, height = critical.rounded_peak_temperature, critical.rounded_peak_specific_heat
    assert temperature[0] > critical.tc[0]
    assert height[0] == pytest.approx(ih.exact(wide, temperature[0]).specific_heat)
    assert np.isnan([temperature[1], height[1]]).all()
    peaks = ih.crossover(wide, [1, 64])
    assert np.isnan([peaks.spike_temperature[0], peaks.spike_specific_heat[0]]).all()
    assert peaks.spike_temperature[1] == pytest.approx(critical.tc[0], rel=1e-3)
    assert peaks.spike_specific_heat[1] >= peaks.specific_heat_at_tc[1]
    assert peaks.rounded_peak_temperature[1] == pytest.approx(temperature[0], rel=1e-3)
    assert peaks.rounded_peak_specific_heat[1] == pytest.approx(height[0], rel=1e-3)


def test_values_are_a_mapping_of_their_columns():
    values = ih.exact(MODEL, [1, 2])
    assert "energy" in values
    assert dict(values)["energy"] is values.energy
    assert values in [ih.exact(MODEL, [1, 2]), values]
    assert values in {values}


@pytest.mark.parametrize(
    "call",
    [
        lambda: ih.exact(MODEL, 1.5),
        lambda: ih.exact(MODEL, [1, 2], [(2, 3), (4, 6)]),
        lambda: ih.critical(MODEL, digits=30),
        lambda: ih.verify(MODEL),
    ],
)
def test_pandas_makes_the_table_of_values(call):
    values = call()
    pd.testing.assert_frame_equal(pd.DataFrame(values), values.points, check_exact=True)


def test_a_repr_shows_every_value():
    one = ih.exact(MODEL, 1.5)
    assert f"energy={one.energy}" in repr(one)
    several = ih.exact(MODEL, [1, 2], (2, 3), kinds=True)
    assert "string_spacing=3" in repr(several)
    for name in ("free_energy", "entropy", "specific_heat_string"):
        assert f"{several[name][1]:.6f}" in repr(several)
        assert f"<th>{name}</th>" in several._repr_html_()


def test_a_model_takes_the_symbols_of_the_paper():
    model = ih.Model(N=3, m=8, n=7)
    assert model == ih.Model(3, 8, 7) == ih.Model(3, strip_width=8.0, n=np.int8(7))
    assert (model.N, model.m, model.n) == (3, 8, 7)
    assert dataclasses.replace(model, strip_width=0) == ih.Model(3, 0, 7)
    with pytest.raises(TypeError, match="string_spacing is given twice"):
        ih.Model(3, 8, 8, N=3)
    with pytest.raises(TypeError, match="string_length is missing"):
        ih.Model(N=3, m=8)


def test_digits_are_kept():
    root = Decimal(2).sqrt()
    energy = ih.exact(ih.Model(1, 0, 1), 1, unit="tc", digits=40).energy
    assert abs(energy + root) < Decimal("1e-26")


def test_values_can_be_sent_to_another_process():
    values = pickle.loads(pickle.dumps(ih.exact(MODEL, [1, 2])))
    assert list(values["temperature"]) == [1, 2]


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: ih.Model(0, 1, 2), "critical -N 0 -m 1 -n 2"),
        (lambda: ih.Model(3, 1.5, 2), "critical -N 3 -m 1.5 -n 2"),
        (lambda: ih.Model(3, 1, 2, -1), "critical -N 3 -m 1 -n 2 --j-vertical=-1"),
        (lambda: ih.exact(MODEL, [1, np.nan]), f"exact {FLAGS} -T nan"),
        (lambda: ih.exact(MODEL, 0), f"exact {FLAGS} -T 0"),
        (lambda: ih.exact(MODEL, 1, (0, 4)), f"exact {FLAGS} -T 1 --size 0x4"),
        (lambda: ih.exact(MODEL, 1, unit="kelvin"), f"exact {FLAGS} -T 1 --unit kelvin"),
        (lambda: ih.critical(MODEL, digits=101), f"critical {FLAGS} --digits 101"),
        (lambda: ih.critical(MODEL, threads=0), f"critical {FLAGS} --threads 0"),
        (lambda: ih.crossover(MODEL, [2], aspect=0), f"crossover {FLAGS} --strips 2 --aspect 0"),
    ],
)
def test_a_mistake_gets_the_message_of_the_program(call, line, program):
    cause = " ".join(program(line).split()).split(": ", 2)[2]
    with pytest.raises(ValueError, match=rf"^\w+: {re.escape(cause)}$"):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ih.exact((6, 4, 4), 1), "not a Model"),
        (lambda: ih.exact([], 1), "model: the list is empty"),
        (lambda: ih.exact(MODEL, []), "temperature: the list is empty"),
        (lambda: ih.exact(MODEL, "warm"), "temperature: "),
        (lambda: ih.exact(MODEL, 1, 8), "size: "),
        (lambda: ih.exact(MODEL, 1, [(2, 3), None]), "size: .*infinite"),
        (lambda: ih.exact(MODEL, 1, []), "size: the list is empty"),
        (lambda: ih.exact(MODEL, 1, unit=["tc", "beta"]), "unit: give a single value"),
        (lambda: ih.crossover(MODEL, []), "strips: the list is empty"),
        (lambda: ih.Model([3, 6], 1, 2), "^string_spacing: .*not a list; for several models"),
        (lambda: ih.Model(3, 1, 2, None), "^j_vertical: .*not None; give an int or a float"),
        (lambda: ih.exact(MODEL, 1, (2, 3, 4)), r"^size: .*give \(strips, strings\)"),
        (lambda: ih.exact(MODEL, 1, boundary="open"), r"^size: .*size=\(4, 24\)"),
        (lambda: ih.exact(MODEL, 1, boundary=None), "^boundary: "),
        (lambda: ih.exact(MODEL, 1, kinds="yes"), "^kinds: .*give True or False"),
        (lambda: ih.exact(MODEL, 1).plot(), "^temperature: .*give a list"),
        (lambda: ih.exact(MODEL, [1, 2]).plot("heat"), "^quantity: .*specific_heat"),
        (lambda: ih.exact(MODEL, 1, (700, 700), boundary="open"), "^size: .*out of reach"),
        (lambda: ih.crossover(MODEL, 700, boundary="open"), "^strips: .*out of reach"),
        (lambda: ih.correlations(MODEL, 1, (2, 1)), "^size: .*needs two"),
        (lambda: ih.correlations(MODEL, 1, (2, 4), distances=9), "^distances: .*less than"),
        (lambda: ih.crossover(MODEL, None), "^strips: "),
        (lambda: ih.correlations(MODEL, 1, distances=[]), "^distances: the list is empty"),
    ],
)
def test_a_mistake_that_only_python_allows_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
