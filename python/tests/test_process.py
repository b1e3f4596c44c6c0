"""How the package behaves in its process: signals, threads, forks and other libraries."""

import io
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
import threadpoolctl

import ising_holes as ih
from ising_holes import _background, _progress

MODEL = ih.Model(3, 1, 2, j_horizontal=0.5)
needs_proc = pytest.mark.skipif(not Path("/proc/self").exists(), reason="there is no /proc here")


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def interrupt(monkeypatch):
    """Makes a call, and sends Ctrl-C once it has reported progress and `ready()` holds.

    The signal comes from a Python thread, which can run only if the call has released the GIL.
    """
    fractions = []
    show = _progress.Bar.show
    monkeypatch.setattr(_progress.Bar, "show", lambda *a: (fractions.append(a[1]), show(*a)))

    def run(call, ready=lambda fractions: True):
        fractions.clear()
        ended = threading.Event()

        def send():
            while not ended.wait(0.01):
                if fractions and ready(fractions):
                    return os.kill(os.getpid(), signal.SIGINT)

        sender = threading.Thread(target=send)
        sender.start()
        try:
            with pytest.raises(KeyboardInterrupt):
                call()
        finally:
            ended.set()
            sender.join()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield run
    signal.signal(signal.SIGINT, previous)


def python(script, **environment):
    """Runs a script in a new interpreter, and returns what it prints."""
    command = [sys.executable, "-c", script]
    ended = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def assert_the_work_ends():
    for thread in threading.enumerate():
        if thread.name == "ising_holes":
            thread.join(60)
            assert not thread.is_alive()


def signal_settings():
    return re.findall(r"Sig(?:Ign|Cgt):.*", Path("/proc/self/status").read_text())


@pytest.mark.filterwarnings("ignore")
def test_ctrl_c_saves_a_run_each_time(interrupt):
    # No checkpoint is due, so only the interruption can store the sweeps.
    endless = {"sweeps": 1e12, "thermalization": 0, "checkpoint_every": "1d"}
    sweeps = [0]
    for _ in range(2):
        interrupt(
            lambda: ih.run("small.toml", "out", overrides=endless),
            ready=lambda fractions: len(set(fractions) - {0}) > 1,
        )
        sweeps.append(ih.load("out").points.sweeps.sum())
    assert sweeps[0] < sweeps[1] < sweeps[2]


def test_ctrl_c_loses_nothing_of_a_chain(interrupt):
    chain = ih.Chain(MODEL, (20, 30), 1.5, thermalization=0)
    for _ in range(2):
        interrupt(lambda: chain.advance(10**12))
    energy = chain.advance(5).energy
    assert len(energy) == chain.sweeps > 5
    again = ih.Chain(MODEL, (20, 30), 1.5, thermalization=0).advance(len(energy))
    assert np.array_equal(energy, again.energy)


def long_exact_call():
    ih.exact(MODEL, np.linspace(1, 2, 10**5), digits=100)


def test_ctrl_c_ends_the_work_of_an_exact_call_with_its_bar(interrupt, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    interrupt(long_exact_call, ready=lambda _: re.search(r"exact: +\d+%", terminal.getvalue()))
    assert_the_work_ends()


def test_a_bar_leaves_no_thread_and_no_start_method_behind():
    script = """
import io, multiprocessing, sys, threading
from ising_holes import _progress

_progress.DELAY_SECONDS = -1
sys.stderr = terminal = io.StringIO()
_progress.is_watched = lambda: True
with _progress.Bar("running") as bar:
    bar.show(0.5)
sys.stderr = sys.__stderr__
multiprocessing.set_start_method("spawn")
print("running" in terminal.getvalue(), threading.active_count())
"""
    assert python(script).split() == ["True", "1"]


def test_a_log_gets_no_bar(interrupt, monkeypatch, capfd):
    monkeypatch.setattr(_progress, "DELAY_SECONDS", 0)
    interrupt(long_exact_call, ready=lambda fractions: len(fractions) > 3)
    assert capfd.readouterr().err == ""
    assert_the_work_ends()


def test_ctrl_c_ends_the_work_behind_a_figure(interrupt):
    # These curves would take minutes, and each of their points a fraction of a second.
    sizes = [(strips, 192) for strips in range(32, 40)]
    values = ih.exact(ih.Model(6, 4, 4), [1.4, 1.9], sizes, boundary="open", threads=1)
    _background.import_safely("matplotlib.pyplot")
    interrupt(values.plot)
    assert_the_work_ends()


@pytest.mark.parametrize(
    ("module", "call"),
    [
        ("tqdm.autonotebook", "ih.Chain(model, (2, 3), 1.5, measure_every=1e9).advance(1e12)"),
        ("pandas.core.frame", "ih.critical(model).points"),
        ("matplotlib.axes", "ih.critical([model, ih.Model(1, 0, 1)]).plot()"),
    ],
)
def test_ctrl_c_within_an_import_is_raised_and_breaks_nothing(module, call):
    script = f"""
import importlib, os, signal, sys, threading
import ising_holes as ih

class Interrupter:
    def find_spec(self, name, *_):
        if name == "{module}":
            assert threading.current_thread() is not threading.main_thread()
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
signal.alarm(120)
sys.meta_path.insert(0, Interrupter())
sys.stderr.isatty = lambda: True
model = ih.Model(3, 1, 2)
try:
    {call}
except KeyboardInterrupt:
    print("interrupted")
importlib.import_module("{module.partition(".")[0]}")
print(len(ih.critical(model).points), len(ih.Chain(model, (2, 3), 1.5).advance(5).energy))
"""
    assert python(script).split() == ["interrupted", "1", "5"]


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="there is no affinity here")
@pytest.mark.parametrize("binding", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "cores"}])
def test_openmp_does_not_bind_the_threads_of_the_user(binding):
    script = """
import concurrent.futures, os
cores = os.sched_getaffinity(0)
import ising_holes as ih

def keeps_its_cores():
    ih.exact(ih.Model(1, 0, 1), [1, 2])
    ih.Chain(ih.Model(1, 0, 1), (1024, 1024), 2.3, thermalization=0, threads=2).advance(1)
    return os.sched_getaffinity(0) == cores

print(keeps_its_cores(), concurrent.futures.ThreadPoolExecutor().submit(keeps_its_cores).result())
"""
    assert python(script, **binding).split() == ["True", "True"]


# Of the threads that a long run starts, it prints how many leave `cores`, and how many there are.
THREADS_OF_A_RUN = """
import glob, threading, time
def run():
    endless = {"sweeps": 1e12, "checkpoint_every": 0.01}
    ih.run("small.toml", "out", overrides=endless, time_limit=120, threads=threads)
before = set(os.listdir("/proc/self/task"))
threading.Thread(target=run, daemon=True).start()
while not glob.glob("out/chains/*/*.h5"):
    time.sleep(0.01)
started = set(os.listdir("/proc/self/task")) - before
print(sum(not os.sched_getaffinity(int(task)) <= cores for task in started))
print(len(started), flush=True)
os._exit(0)
"""


@needs_proc
def test_gomp_cpu_affinity_adds_no_core_to_those_of_the_process():
    script = """
import os
os.environ["GOMP_CPU_AFFINITY"] = " ".join(map(str, os.sched_getaffinity(0)))
os.sched_setaffinity(0, cores := {max(os.sched_getaffinity(0))})
import ising_holes as ih
threads = 2
"""
    assert python(script + THREADS_OF_A_RUN).split()[0] == "0"


@needs_proc
def test_omp_num_threads_holds_if_it_is_set_after_the_import():
    script = """
import os
import ising_holes as ih
os.environ["OMP_NUM_THREADS"] = "1"
cores, threads = os.sched_getaffinity(0), None
"""
    # One thread waits for the call, and one does its work.
    assert python(script + THREADS_OF_A_RUN, OMP_NUM_THREADS="4").split()[1] == "2"


def test_an_empty_omp_num_threads_counts_as_unset():
    script = "import ising_holes as ih; print(ih._core.thread_limit() > 0)"
    assert python(script, OMP_NUM_THREADS="").split() == ["True"]


def test_a_limit_of_threadpoolctl_holds_in_the_thread_of_a_call():
    with threadpoolctl.threadpool_limits(1, user_api="openmp"):
        assert _background.Job().run(ih._core.thread_limit) == 1


@needs_proc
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


@needs_proc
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
    assert "cannot start" in python(script)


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


@pytest.mark.parametrize("locking", [None, True, False, "best-effort"])
def test_a_chain_can_be_read_while_h5py_holds_its_file(small, locking):
    # This can fail only where both share one HDF5 library, as they do from conda-forge.
    with h5py.File(next(small.folder.glob("chains/*/*.h5")), locking=locking):
        assert ih.load(small.folder).points.equals(small.points)


def test_the_command_exits_as_the_program_does():
    command = [sys.executable, "-m", "ising_holes", "run", "small.toml", "--out", "out"]
    assert subprocess.run([*command, "--threads", "0"], check=False).returncode == 2
    endless = ["--set", "sweeps=1e12", "--set", "checkpoint_every=0.01", "--time-limit", "600"]
    with subprocess.Popen([*command, *endless]) as process:
        while process.poll() is None and not list(Path("out").glob("chains/*/*.h5")):
            time.sleep(0.01)
        process.terminate()
        assert process.wait(60) == 75
