import pickle

import numpy as np
import pandas as pd
import pytest

import ising_holes as ih

MODEL = ih.Model(3, 1, 2, j_horizontal=0.5)


def test_a_chain_is_the_one_that_a_study_runs(small):
    chain = ih.Chain(MODEL, (3, 5), 1.3, correlations=True, improved=True)
    parts = [chain.advance(sweeps) for sweeps in (1, 0, 999, 3e3)]
    stored = small.series(2)
    for name in parts[0]:
        assert np.array_equal(np.concatenate([part[name] for part in parts]), stored[name]), name
    stored = small.series(2, stretches=True)
    assert "correlation_2" in stored
    for name in stored.columns.drop("replica"):
        stretches = np.concatenate([part.stretches[name] for part in parts])
        assert np.array_equal(stretches, stored[name]), name


@pytest.mark.parametrize("algorithm", ["swendsen-wang", "wolff"])
def test_the_spins_are_those_of_the_last_measurement(algorithm):
    chain = ih.Chain(MODEL, (4, 23), 1.2, unit="tc", algorithm=algorithm)
    last = {name: values[-1] for name, values in chain.advance(20).items()}
    spins = chain.spins
    assert spins.dtype == np.int8
    assert spins.shape == (12, 69)
    vertical = (spins * np.roll(spins, 1, axis=0)).sum()
    horizontal = (spins * np.roll(spins, 1, axis=1)).sum()
    assert spins.sum() == last["magnetization"]
    assert -(vertical + 0.5 * horizontal) / np.count_nonzero(spins) == last["energy"]


@pytest.mark.parametrize("algorithm", ["swendsen-wang", "wolff"])
def test_a_chain_of_a_drawn_cell_has_no_spins_in_its_holes_and_is_that_of_a_study(
    algorithm, tmp_path
):
    cell = np.array([[1, 1, 2], [1, 0, 0]])
    model = ih.Model(cell=cell, j_string=0.5, name="my combs")
    chain = ih.Chain(model, (5, 23), 0.9, algorithm=algorithm)
    first = chain.advance(10)
    chain = pickle.loads(pickle.dumps(chain))
    second = chain.advance(10)
    assert np.array_equal(chain.spins != 0, np.tile(cell != 0, (5, 23)))
    assert chain.spins.sum() == second.magnetization[-1]
    assert "name='my combs'" in repr(chain)
    study = {
        "model": model,
        "lattice": {"sizes": [(5, 23)]},
        "temperature": {"values": [0.9]},
        "simulation": {"sweeps": 20, "algorithm": algorithm},
    }
    with pytest.warns(UserWarning, match="unconverged"):
        stored = ih.run(study, tmp_path / "out", report=False).series(0)
    assert np.array_equal(stored.energy, np.concatenate([first.energy, second.energy]))


def test_an_open_lattice_ends_with_its_last_strip():
    chain = ih.Chain(MODEL, (2, 3), 1.5, boundary="open")
    last = chain.advance(20).horizontal[-1]
    spins = chain.spins
    assert spins.shape == (5, 9)
    assert np.count_nonzero(spins[:, 1:] * spins[:, :-1] == 1) == last


def test_powers_of_the_magnetization_per_spin_do_not_overflow():
    chain = ih.Chain(ih.Model(1, 0, 1), (256, 256), 1.0, thermalization=0)
    measurements = chain.advance(3)
    m = measurements.magnetization_per_spin
    assert np.array_equal(m, measurements.magnetization / 256**2)
    assert (m**4).min() > 0.99


def test_measurements_make_a_table_and_show_their_values():
    chain = ih.Chain(MODEL, (2, 3), 1.5, seed=7)
    measurements = chain.advance(3)
    assert np.array_equal(pd.DataFrame(measurements).energy, measurements.energy)
    assert f"strip: {measurements.strip}" in repr(measurements)
    assert "temperature=1.5, seed=7) after 3 sweeps" in repr(chain)
    assert np.array_equal(pickle.loads(pickle.dumps(measurements)).energy, measurements.energy)


def test_a_chain_that_release_1_1_pickled_goes_on():
    chain = ih.Chain(MODEL, (3, 5), 1.3, seed=4, replica=2)
    chain.advance(21)
    study = """
        model = {string_spacing = 3, strip_width = 1, string_length = 2, j_horizontal = 0.5}
        lattice = {sizes = [[3, 5]], boundary = "periodic"}
        temperature = {unit = "absolute", values = 1.3}
        simulation = {seed = 4, measure_every = 1, correlations = false, improved = false}
    """
    old = ih.Chain.__new__(ih.Chain)
    old.__setstate__(((study, {"replica": ["2"], "threads": ["1"]}), chain.__getstate__()[1]))
    assert np.array_equal(old.advance(50).energy, chain.advance(50).energy)


def test_arrays_outlive_their_chain():
    chain = ih.Chain(MODEL, (2, 3), 1.5)
    energy = chain.advance(1000).energy
    kept = energy.copy()
    chain.advance(1000)
    del chain
    assert np.array_equal(energy, kept)


def test_seeds_and_replicas_differ():
    chains = [ih.Chain(MODEL, (2, 3), 1.5, **more) for more in ({}, {"seed": 2}, {"replica": 1})]
    assert len({chain.advance(100).energy.tobytes() for chain in chains}) == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"algorithm": "wolf"}, "^algorithm: .*wolff"),
        ({"temperature": -1}, "^temperature: "),
        ({"temperature": [1, 2]}, "no lists"),
        ({"size": (0, 3)}, "^size: "),
        ({"size": (300_000, 500_000)}, "^size: the 300000x500000 lattice .*memory"),
        ({"size": 8}, r"^size: give \(strips, strings\)"),
        ({"seed": -1}, "^seed: "),
        ({"seed": 2**63 + 5}, f"^seed: {2**63 + 5} is above the limit of {2**63 - 1}$"),
        ({"model": (3, 1, 2)}, "^model: .*not a Model"),
        ({"seed": None}, "^seed: "),
        ({"measure_every": 0}, "^measure_every: "),
    ],
)
def test_a_mistake_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        ih.Chain(**{"model": MODEL, "size": (2, 3), "temperature": 1.5} | change)


def test_sweeps_cannot_be_undone():
    with pytest.raises(ValueError, match=r"^sweeps: "):
        ih.Chain(MODEL, (2, 3), 1.5).advance(-1)


@pytest.mark.parametrize("algorithm", ["swendsen-wang", "wolff"])
def test_a_pickled_chain_goes_on_as_the_original_does(algorithm):
    chain = ih.Chain(MODEL, (3, 5), 1.3, algorithm=algorithm, correlations=True, replica=2)
    chain.advance(21)
    copy = pickle.loads(pickle.dumps(chain))
    ours, theirs = chain.advance(100), copy.advance(100)
    np.testing.assert_equal({**ours, **ours.stretches}, {**theirs, **theirs.stretches})
    assert np.array_equal(chain.spins, copy.spins)


def test_measurements_that_could_not_be_returned_are_kept(monkeypatch):
    def fail(_):
        raise MemoryError

    chain = ih.Chain(MODEL, (3, 5), 1.3, correlations=True)
    with monkeypatch.context() as patch:
        patch.setattr("ising_holes._chain.Measurements", fail)
        with pytest.raises(MemoryError):
            chain.advance(40)
    whole = ih.Chain(MODEL, (3, 5), 1.3, correlations=True).advance(50)
    for kept in (pickle.loads(pickle.dumps(chain)).advance(10), chain.advance(10)):
        np.testing.assert_equal({**kept, **kept.stretches}, {**whole, **whole.stretches})
