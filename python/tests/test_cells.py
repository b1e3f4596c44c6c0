import dataclasses
import pickle

import numpy as np
import pytest

import ising_holes as ih

BOXES = "###..\n###++\n###..\n.+...\n.+..."


def test_a_cell_is_the_same_from_a_name_a_drawing_a_file_and_an_array(tmp_path):
    file = tmp_path / "mine.txt"
    file.write_text("  ##\r\n  #.\r\n", encoding="utf-16")
    cells = ["Lieb", "o-o-\n|\no\n|", file, str(file), np.array([[True, True], [True, False]])]
    models = [ih.Model(cell=cell) for cell in cells]
    assert len(set(models)) == 1
    found = ih.critical(models)
    assert list(found.cell) == ["lieb", "lieb", "mine", "mine", "lieb"]
    assert found.tc == pytest.approx(1.3084116507195287, rel=1e-12)
    assert np.isnan(found.string_spacing).all()


def test_the_third_coupling_reaches_both_solvers():
    assert ih.critical(ih.Model(cell=BOXES, j_string=0.8)).tc == pytest.approx(0.8251239511272835)
    strips = ih.critical(ih.Model(3, 2, 3, j_horizontal=0.5, j_string=1.4))
    assert (strips.tc, strips.cell) == (pytest.approx(1.2178830780016205), None)


def test_a_model_of_the_paper_keeps_its_five_fields():
    model = ih.Model(6, 4, 4)
    assert dataclasses.astuple(model) == (6, 4, 4, 1.0, 1.0)
    assert model == ih.Model(6, 4, 4, j_string=1)
    assert dataclasses.replace(model, j_vertical=2).j_string == 2
    assert dataclasses.replace(model, j_string=0.5) == ih.Model(6, 4, 4, j_string=0.5)


def test_a_drawn_model_survives_copies_and_its_repr():
    model = ih.Model(cell=BOXES, j_string=0.8, name="boxes")
    for copy in (pickle.loads(pickle.dumps(model)), eval(repr(model), {"Model": ih.Model})):
        assert (copy, copy.name) == (model, "boxes")
    assert dataclasses.replace(model, j_horizontal=2).cell == model.cell
    assert sorted([model, ih.Model(6, 4, 4)])[1] == model


def test_a_notebook_shows_a_drawn_cell():
    assert ih.Model(cell=BOXES)._repr_png_().startswith(b"\x89PNG")
    assert ih.Model(6, 4, 4)._repr_png_() is None


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ([[1, 3]], r"cell\[0, 1\] is 3"),
        ([[1, np.nan]], r"cell\[0, 1\] is nan"),
        ([[1, 1], [1]], "rows of one length"),
        ([1, 0], "rows of one length"),
        (np.zeros((2, 2)), "no spin"),
        (np.ones((3, 5000)), "past the limit"),
        ("##\n#", "line 2, column 2: the map is ragged"),
        ("hexagon", "built in"),
    ],
)
def test_a_bad_cell_is_refused_with_its_cause(cell, message):
    with pytest.raises(ValueError, match=message):
        ih.Model(cell=cell)


def test_a_cell_excludes_the_papers_numbers():
    with pytest.raises(TypeError, match="not both"):
        ih.Model(N=3, cell="lieb")


def test_a_map_adds_up_to_the_cell_and_is_drawn():
    boxes = ih.Model(cell=BOXES, j_string=0.8)
    bonds = ih.maps(boxes, [0.8, 1.2], size=(3, 5))
    heat = np.nansum([bonds.specific_heat_right, bonds.specific_heat_down], axis=(0, 2))
    assert heat == pytest.approx(13 * ih.exact(boxes, [0.8, 1.2], (3, 5)).specific_heat, rel=1e-8)
    lines = bonds.plot().axes[0].collections[0]
    assert lines.get_array().max() == np.nanmax(
        [bonds.specific_heat_right, bonds.specific_heat_down]
    )
    assert len(bonds.plot("profile").axes) == 2


def test_a_study_has_a_frame_and_figures_of_its_maps(tmp_path):
    study = {
        "model": {"cell": "lieb"},
        "lattice": {"sizes": [[4, 4]]},
        "temperature": {"values": [1.2, 1.6]},
        "simulation": {"sweeps": 10_000, "maps": True},
    }
    results = ih.run(study, out=tmp_path, progress=False, report=False)
    assert list(results.maps.row) == [0, 0, 1, 0, 0, 1]
    _, spins = results.plot("maps").axes[0].collections
    assert set(spins.get_array()) == set(results.maps.order)
    assert len(results.plot("profile").axes) == 3


def test_the_excess_is_what_cutting_the_strings_takes_away():
    model = ih.Model(6, 4, 4)
    found = ih.exact(model, [1.2, 2], excess=True)
    cut = ih.exact(model, [1.2, 2], decoupled=True)
    assert list(found.specific_heat_excess) == list(found.specific_heat - cut.specific_heat)
    assert cut.decoupled.all()
    assert not found.decoupled.any()
