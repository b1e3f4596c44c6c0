"""How the package behaves in its process: signals, threads, forks and other libraries."""

import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import ising_holes as ih

MODEL = ih.Model(3, 1, 2, j_horizontal=0.5)


def interrupt(call, after=0.2):
    """Sends Ctrl-C from a Python thread, which can run only if the call has released the GIL."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def assert_the_work_ends():
    for thread in threading.enumerate():
        if thread.name == "ising_holes":
            thread.join(60)
            assert not thread.is_alive()


def signal_settings():
    return re.findall(r"Sig(?:Ign|Cgt):.*", Path("/proc/self/status").read_text())


@pytest.mark.filterwarnings("ignore")
def test_ctrl_c_saves_a_run_each_time():
    sweeps = [0]
    for _ in range(2):
        interrupt(lambda: ih.run("small.toml", "out", overrides={"sweeps": 1e12}), after=0.7)
        sweeps.append(ih.load("out").points.sweeps.sum())
    assert sweeps[0] < sweeps[1] < sweeps[2]


def test_ctrl_c_loses_nothing_of_a_chain():
    chain = ih.Chain(MODEL, (20, 30), 1.5, thermalization=0)
    for _ in range(2):
        interrupt(lambda: chain.advance(10**12))
    energy = chain.advance(5).energy
    assert len(energy) == chain.sweeps > 5
    again = ih.Chain(MODEL, (20, 30), 1.5, thermalization=0).advance(len(energy))
    assert np.array_equal(energy, again.energy)


def test_ctrl_c_ends_the_work_of_an_exact_call(capfd):
    interrupt(lambda: ih.exact(MODEL, np.linspace(1, 2, 10**5), digits=100), after=1.5)
    assert re.search(r"exact: +\d+%", capfd.readouterr().err)
    assert_the_work_ends()


def test_ctrl_c_ends_the_work_behind_a_figure():
    # These curves would take minutes, and each of their points a fraction of a second.
    sizes = [(strips, 192) for strips in range(32, 40)]
    values = ih.exact(ih.Model(6, 4, 4), [1.4, 1.9], sizes, boundary="open", threads=1)
    interrupt(values.plot, after=1.5)
    assert_the_work_ends()


def test_a_run_leaves_the_signals_alone(small):
    before = signal_settings()
    ih.run("small.toml", report=False)
    assert signal_settings() == before


def exact_energy():
    return ih.exact(MODEL, [1, 2, 3], threads=2).energy.mean()


def simulated_energy():
    chain = ih.Chain(ih.Model(1, 0, 1), (1024, 1024), 2.3, thermalization=0, threads=2)
    return chain.advance(3).energy.mean()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("energy", [exact_energy, simulated_energy])
def test_a_forked_process_can_use_threads_again(energy):
    expected = energy()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(energy).get(60) == expected


@pytest.mark.parametrize(
    "call",
    [
        "ih.exact(ih.Model(1, 0, 1), [1, 2], threads=4096)",
        "ih.run('small.toml', threads=4096)",
        "ih.Chain(ih.Model(1, 0, 1), (65536, 1024), 2.0, threads=4096).advance(1)",
    ],
)
def test_threads_that_cannot_start_do_not_end_the_interpreter(call):
    script = f"""
import resource
import ising_holes as ih
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**29,) * 2)
try:
    {call}
except ValueError as error:
    print(error)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert b"cannot start" in ended.stdout


@pytest.mark.parametrize("imports", ["h5py, ising_holes", "ising_holes, h5py"])
def test_h5py_works_beside_it(imports):
    script = f"""
import {imports}
with h5py.File("mine.h5", "w") as mine:
    results = ising_holes.run("small.toml", "out", report=False, progress=False)
    mine["energy"] = results.points.energy
with h5py.File("mine.h5") as mine, h5py.File("out/results.h5") as stored:
    assert list(mine["energy"]) == list(stored["points/energy"])
    assert ising_holes.load("out", progress=False).verdict == stored.attrs["verdict"]
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_the_command_exits_as_the_program_does():
    command = [sys.executable, "-m", "ising_holes", "run", "small.toml", "--out", "out"]
    assert subprocess.run([*command, "--threads", "0"], check=False).returncode == 2
    endless = ["--set", "sweeps=1e12", "--set", "checkpoint_every=0.01", "--time-limit", "600"]
    with subprocess.Popen([*command, *endless]) as process:
        while process.poll() is None and not list(Path("out").glob("chains/*/*.h5")):
            time.sleep(0.01)
        process.terminate()
        assert process.wait(60) == 75
