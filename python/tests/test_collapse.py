from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest

import ising_holes as ih

SQUARE, HOLES = ih.Model(1, 0, 1), ih.Model(6, 4, 4)


def test_every_exact_function_takes_scaled_temperatures() -> None:
    critical = ih.critical(HOLES)
    x, sizes = np.array([-3.0, 0.5]), [(2, 12), (4, 24)]
    expected = critical.tc * (1 - x / (critical.mass_slope * np.array([[2], [4]])))
    tori = ih.exact(HOLES, x, sizes, unit="scaled", collapse=True)
    assert tori.x.tolist() == [x.tolist()] * 2
    np.testing.assert_allclose(tori.temperature, expected)
    np.testing.assert_allclose(tori.scaled_energy, tori.scaled_energy_universal, atol=0.02)
    pairs = ih.correlations(HOLES, x, sizes, unit="scaled", distances=1)
    np.testing.assert_allclose(pairs.temperature, expected)
    np.testing.assert_allclose(
        ih.maps(HOLES, x, sizes, unit="scaled").temperature[..., 0], expected
    )
    assert [ax.get_ylabel() for ax in tori.plot().axes] == ["scaled energy", "scaled specific heat"]
    assert ih.exact(HOLES, x, sizes, unit="scaled").plot().axes[0].get_xlim() == (-3, 0.5)
    with pytest.raises(ValueError, match="needs a size"):
        ih.exact(HOLES, x, unit="scaled")


def test_a_sheared_cell_has_no_universal_values() -> None:
    stairs = ih.Model(cell="o-o-o\n| | |\no o-o-\n| | |\no-o o-\n| | |")
    with pytest.warns(match="skew"):
        torus = ih.exact(stairs, -1, (4, 4), unit="scaled", collapse=True)
    assert np.isfinite(torus.scaled_energy)
    assert np.isnan(torus.scaled_energy_universal)


def test_a_study_has_the_table_and_one_figure_for_all_its_models(tmp_path: Path) -> None:
    study = {
        "model": {"N": [1, 6], "m": [0, 4], "n": [1, 4], "paired": True},
        "lattice": {"strips": [4]},
        "temperature": {"unit": "scaled", "values": [-2, 0]},
        "simulation": {"sweeps": 4000},
    }
    results = ih.run(study, tmp_path, report=False)
    assert list(results.collapse.x) == [0, -2, 0, -2]
    saved = pd.read_csv(tmp_path / "collapse.csv")
    np.testing.assert_allclose(saved.scaled_energy, results.collapse.scaled_energy)
    with h5py.File(tmp_path / "results.h5") as file:
        assert list(file["collapse/binder"]) == list(results.points.binder)
    exact = ih.exact(HOLES, [0, -2], (4, 24), unit="scaled", collapse=True)
    np.testing.assert_allclose(
        results.collapse.scaled_specific_heat_exact[2:], exact.scaled_specific_heat, atol=1e-7
    )
    assert len(results.plot("collapse").axes[2].containers) == 2
    assert len(results.plot("collapse", model=SQUARE).axes[2].containers) == 1
