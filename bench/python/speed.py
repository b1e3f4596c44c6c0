"""Times the Python package beside the C++ code, and beside peapods and pyalps if installed.

    PYTHONPATH=build/python build/environment/bin/python bench/python/speed.py build

Each figure is the median processor time of several rounds, and every round times all contenders.
"""

import importlib.util
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

import ising_holes as ih

SQUARE, HOLES = ih.Model(1, 0, 1), ih.Model(6, 4, 4)
SIDE = 256  # Of the square lattice on which the other codes are timed.
TC = ih.critical(SQUARE).tc


def seconds(work):
    """The processor time of this process and its children."""

    def now():
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = now()
    work()
    return now() - start


def output_of(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, check=True, **options).stdout


# Each contender is a function that does some work and returns its time in ns a spin updated.


def chain(model, size, algorithm="swendsen-wang"):
    ours = ih.Chain(model, size, 1, unit="tc", algorithm=algorithm, thermalization=200)
    ours.advance(0, progress=False)
    spins = np.count_nonzero(ours.spins)
    sweeps = 3 * 10**8 // spins
    return lambda: 1e9 * seconds(lambda: ours.advance(sweeps, progress=False)) / (sweeps * spins)


def kernel(build, lattice):
    version = output_of(build / "ising-holes", "--version")
    instructions = next(name for name in ("avx512", "avx2", "portable") if name in version)

    def timed():
        with tempfile.NamedTemporaryFile() as file:
            output_of(
                build / "bench/sim_bench",
                f"--benchmark_filter=^swendsen-wang/{lattice}/{instructions}$",
                "--benchmark_min_time=0.3",
                f"--benchmark_out={file.name}",
            )
            return 1e9 / json.load(file)["benchmarks"][0]["spins"]

    return timed


def peapods(mode):
    """It makes a Metropolis sweep before each cluster update, whose time is taken off."""
    from peapods import Ising

    theirs = Ising((SIDE, SIDE), temperatures=np.array([TC]))
    theirs.sample(200, cluster_update_interval=1)
    steps = 200

    def timed():
        plain = seconds(lambda: theirs.sample(steps, warmup_ratio=0))
        both = seconds(
            lambda: theirs.sample(
                steps, cluster_update_interval=1, cluster_mode=mode, warmup_ratio=0
            )
        )
        # A Wolff cluster holds <m^2> of the spins on average.
        share = 1 if mode == "sw" else theirs.mags2[0]
        return 1e9 * (both - plain) / (steps * share * SIDE**2)

    return timed


def pyalps():
    """It measures after each Wolff cluster. A short run's time is taken off, for the start."""
    package = Path(importlib.util.find_spec("pyalps").origin).parent
    environment = os.environ | {"ALPS_XML_PATH": str(package / "xml")}

    def run(clusters):
        with tempfile.TemporaryDirectory() as folder:
            place = {"cwd": folder, "env": environment}
            Path(folder, "p").write_text(
                f'LATTICE="square lattice"\nMODEL="Ising"\nJ=1\nL={SIDE}\nUPDATE="cluster"\n'
                f"THERMALIZATION=50\nSWEEPS={clusters}\n{{T={TC};}}\n"
            )
            output_of(package / "bin/parameter2xml", "p", **place)
            words = [
                package / "bin/spinmc",
                "--Tmin",
                "1",
                "--Tmax",
                "1",
                "--write-xml",
                "p.in.xml",
            ]
            taken = seconds(lambda: output_of(*words, **place))
            results = ElementTree.parse(Path(folder, "p.task1.out.xml"))
            size = results.find(".//SCALAR_AVERAGE[@name='Cluster size']")
            return taken, int(size.findtext("COUNT")) * float(size.findtext("MEAN")) * SIDE**2

    def timed():
        (short, few), (long, many) = run(10), run(600)
        return 1e9 * (long - short) / (many - few)

    return timed


def compare(title, contenders, rounds=5):
    table = [[timed() for timed in contenders.values()] for _ in range(rounds)]
    medians = [statistics.median(times) for times in zip(*table, strict=True)]
    print(title)
    for name, median in zip(contenders, medians, strict=True):
        print(f"  {name:14} {median:8.3f}  {median / medians[0]:7.2f} times the first", flush=True)


def main(build):
    lattices = {
        "6,4,4-2x12": (HOLES, (2, 12)),
        "6,4,4-32x192": (HOLES, (32, 192)),
        "square-1024": (SQUARE, (1024, 1024)),
    }
    for name, lattice in lattices.items():
        contenders = {"kernel": kernel(build, name), "Chain.advance": chain(*lattice)}
        compare(f"Swendsen-Wang on {name}, in ns a spin", contenders, rounds=15)

    line = "exact -N 6 -m 4 -n 4 -T 1:3:10000 --size 8x48 --threads 1 --format csv"
    temperatures = np.linspace(1, 3, 10_000)
    contenders = {
        "program": lambda: seconds(lambda: output_of(build / "ising-holes", *line.split())),
        "exact": lambda: seconds(
            lambda: ih.exact(HOLES, temperatures, (8, 48), threads=1, progress=False)
        ),
    }
    compare("10000 exact points of (6,4,4) at 8x48, in s", contenders)

    for algorithm, mode in (("swendsen-wang", "sw"), ("wolff", "wolff")):
        contenders = {"ising-holes": chain(SQUARE, (SIDE, SIDE), algorithm)}
        if importlib.util.find_spec("peapods"):
            contenders["peapods"] = peapods(mode)
        if importlib.util.find_spec("pyalps") and mode == "wolff":
            contenders["pyalps"] = pyalps()
        compare(f"{algorithm} on the {SIDE}x{SIDE} lattice at Tc, in ns a spin", contenders)


if __name__ == "__main__":
    os.environ["RAYON_NUM_THREADS"] = "1"  # For peapods.
    main(Path(sys.argv[1]).absolute())
