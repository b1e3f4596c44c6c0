import json
import os
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import ising_holes as ih

SMALL_STUDY = """\
title = "Costs <b>$5</b> or $x^{2$"
[model]
N = 3
m = 1
n = 2
j_horizontal = 0.5
[lattice]
sizes = [[2, 3], [3, 5]]
[temperature]
values = [1.3, 1.5]
[simulation]
sweeps = 4000
"""


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test runs in an empty folder that holds the small study."""
    monkeypatch.chdir(tmp_path)
    Path("small.toml").write_text(SMALL_STUDY)
    yield
    plt.close("all")


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """The results of the small study."""
    folder = tmp_path_factory.mktemp("small")
    (folder / "small.toml").write_text(SMALL_STUDY)
    return ih.run(folder / "small.toml", folder / "out", report=False)


@pytest.fixture(scope="session")
def windows():
    """Short scans in units of T_c, which give the amplitude of the spike from their windows."""
    return [
        {
            "lattice": {"strips": [strips]},
            "temperature": {"values": [1 - 0.256 / strips, 1 + 0.256 / strips]},
            "simulation": {"sweeps": max(6000, 60_000 // strips)},
        }
        for strips in (1, 2, 4, 8, 16)
    ]


@pytest.fixture(scope="session")
def program():
    """Runs the C++ program with a line of arguments, and returns its JSON or its complaint."""

    def run(line):
        words = [os.environ["ISING_HOLES_PROGRAM"], *line.split(), "--format", "json"]
        ended = subprocess.run(words, capture_output=True, text=True, check=False)
        return json.loads(ended.stdout) if ended.returncode == 0 else ended.stderr

    return run


@pytest.fixture(scope="session")
def assert_same():
    """Asserts that an object has every entry of the program's JSON, to the last bit."""

    def check(ours, document):
        for name, entry in document.items():
            found = getattr(ours, name)
            if isinstance(entry, list):
                rows = [{k: defined(v) for k, v in row.items()} for row in found.to_dict("records")]
                assert [list(row.items()) for row in rows] == [list(row.items()) for row in entry]
            else:
                assert defined(found) == entry, name

    return check


def defined(value):
    return None if isinstance(value, float) and not abs(value) < float("inf") else value
