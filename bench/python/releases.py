"""Compares the cost of an error bar with that of earlier releases, in whole runs on one thread.

    python3 bench/python/releases.py PROGRAM PROGRAM_1_0 PROGRAM_1_1 [answers] [defaults]

The cost is the processor time of `run` times the variance of its result. A gain is the earlier
release's cost over this one's. It takes about ten minutes.
"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HOLES = ("-N", "6", "-m", "4", "-n", "4")

# This is configs/crossover.toml of release 1.1 with a quarter of its sweeps, which leaves its cost.
CROSSOVER_OF_1_1 = """
model = {N = 6, m = 4, n = 4}
lattice = {strips = [4, 8, 16, 32], aspect = 1.0}
temperature = {from = 1.54, to = 1.64, count = 11, values = [1.555, 1.565, 1.575]}
simulation.sweeps = 18_750
"""


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(program: str, study: str) -> tuple[float, dict]:
    """The processor time of a run from nothing to its report, and its results."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.toml").write_text(study)
        start = children_seconds()
        command = [program, "run", "study.toml", "--threads", "1", "--format", "json"]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        return children_seconds() - start, json.loads(done.stdout)


def planned(program: str, question: str, model: tuple[str, ...], time: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "plan", question, *model, "--time", time, "--threads", "1"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return Path(folder, f"{question}.toml").read_text()


def answers(program: str, release_1_1: str) -> None:
    """Planned studies of (6,4,4), against the best estimate of release 1.1."""
    old_seconds, old = run(release_1_1, CROSSOVER_OF_1_1)
    for question, quantity, target in (("amplitude", "amplitude", 75), ("crossover", "tc", 20)):
        old_error = min(
            row["value_error"]
            for row in old["scaling"]
            if row["quantity"].startswith(quantity) and row["value_error"] and row["reliable"]
        )
        seconds, new = run(program, planned(program, question, HOLES, "30s"))
        error = next(row["value_error"] for row in new["answers"] if row["quantity"] == quantity)
        gain = old_seconds * old_error**2 / (seconds * error**2)
        print(
            f"{quantity}: {error:.2g} in {seconds:.0f} s, against {old_error:.2g} in "
            f"{old_seconds:.0f} s: gain {gain:.0f} (target {target})"
        )


def study_of(model: tuple[int, int, int], size: tuple[int, int], span: str, rest: str) -> str:
    return (
        f"model = {{N = {model[0]}, m = {model[1]}, n = {model[2]}}}\n"
        f"lattice.sizes = [{list(size)}]\n"
        f"temperature = {{unit = 'tc', {span}}}\nsimulation = {{{rest}}}\n"
    )


def defaults(program: str, release_1_0: str) -> None:
    """The studies that gain least from the default series, by the variance of c."""
    square, at_tc = (1, 0, 1), "values = [1.0]"
    grid = "from = 0.9, to = 1.2, count = 500"
    wolff = "algorithm = 'wolff', thermalization = 200, sweeps"
    cases = (
        ("(2,1,200) at 4x16", 1, study_of((2, 1, 200), (4, 16), at_tc, "sweeps = 100_000")),
        ("16x16, 500 temperatures", 2, study_of(square, (16, 16), grid, "sweeps = 4000")),
        (
            "16x16, 1000 replicas",
            6,
            study_of(square, (16, 16), at_tc, "sweeps = 2000, replicas = 1000"),
        ),
        ("4x4, 3e6 sweeps", 2.5, study_of(square, (4, 4), at_tc, "sweeps = 3_000_000")),
        ("Wolff, 1024x1024", 0.95, study_of(square, (1024, 1024), at_tc, f"{wolff} = 3000")),
        (
            "Wolff, (5,3,3) at 40x150",
            0.95,
            study_of((5, 3, 3), (40, 150), at_tc, f"{wolff} = 9000"),
        ),
    )
    for label, target, study in cases:
        # The programs run alternately. The shortest of three times is least affected by other load.
        old_runs, new_runs = zip(
            *((run(release_1_0, study), run(program, study)) for _ in range(3)), strict=True
        )
        old_seconds, old = min(old_runs, key=lambda done: done[0])
        seconds, new = min(new_runs, key=lambda done: done[0])
        variances = [
            (before["specific_heat_error"] / after["specific_heat_error"]) ** 2
            for before, after in zip(old["points"], new["points"], strict=True)
            if before["specific_heat_error"] and after["specific_heat_error"]
        ]
        variance = statistics.median(variances) if variances else 1
        print(
            f"{label}: {seconds:.1f} s, against {old_seconds:.1f} s, with the variance divided by "
            f"{variance:.2f}: gain {variance * old_seconds / seconds:.2f} (target {target})"
        )


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    current, first, second = (str(Path(path).resolve()) for path in sys.argv[1:4])
    wanted = sys.argv[4:] or ["answers", "defaults"]
    if "answers" in wanted:
        answers(current, second)
    if "defaults" in wanted:
        defaults(current, first)
