"""Runs every example that users are shown: in docstrings, the manual and the notebooks."""

import doctest
import json
import pkgutil
import re
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

import ising_holes as ih

PROJECT = Path(__file__).parents[2]
MODULES = [ih, *(import_module(f"ising_holes.{m.name}") for m in pkgutil.iter_modules(ih.__path__))]
DOCSTRINGS = [
    test
    for module in MODULES
    if module is not ih._core
    for test in doctest.DocTestFinder().find(module, extraglobs=vars(ih))
    if not test.name.endswith("._Request")  # Its docstring is the one that dataclasses make up.
]


@pytest.fixture
def short_plans(monkeypatch, windows):
    """Plans for a time that any machine can meet, and then puts in short, fixed scans."""
    plan = ih.plan

    def shortened(question, model, time, **options):
        study = plan(question, model, "1h", **options)
        study["simulation"]["thermalization"] = 200
        study["scan"] = windows
        return study

    monkeypatch.setattr(ih, "plan", shortened)


def test_everything_public_has_a_docstring():
    documented = {test.name.split(".", 2)[-1] for test in DOCSTRINGS}
    for name in ih.__all__:
        assert name in documented
        for member, value in vars(getattr(ih, name)).items():
            if not member.startswith("_") and (callable(value) or isinstance(value, property)):
                assert f"{name}.{member}" in documented


@pytest.mark.parametrize("docstring", DOCSTRINGS, ids=lambda test: test.name)
def test_each_docstring_has_an_example_that_works(docstring, small):
    shutil.copytree(small.folder, "results/small")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    outcome = runner.run(docstring)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.usefixtures("short_plans")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_manual_run(page):
    # A short study stands in for the ready one.
    Path("configs").mkdir()
    shutil.copy("small.toml", "configs/quickstart.toml")
    blocks = re.findall(r"```python\n(.*?)```", (PROJECT / page).read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


@pytest.mark.usefixtures("short_plans")
@pytest.mark.parametrize("name", ["crossover", "channels"])
def test_each_notebook_runs_to_its_figure(monkeypatch, name):
    monkeypatch.setenv("IPYTHONDIR", str(Path("ipython").absolute()))
    notebook = json.loads((PROJECT / f"examples/{name}.ipynb").read_text())
    shell = InteractiveShell.instance()
    with capture_output():
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                shell.run_cell("".join(cell["source"])).raise_error()
    assert shell.user_ns["results"].verdict == "agree"
    assert Path(f"{name}.pdf").stat().st_size > 0
