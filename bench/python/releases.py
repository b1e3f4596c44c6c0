"""Compares the cost of an error bar with that of release 1.2, in whole runs on one thread.

    python3 bench/python/releases.py PROGRAM PROGRAM_1_2 [amplitude] [heat]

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
from typing import Any


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(program: str, study: str) -> tuple[float, dict[str, Any]]:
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


def amplitude(program: str, earlier: str) -> None:
    """Each release plans and runs its own study of (3,12,12)."""
    costs = []
    for own in (earlier, program):
        study = planned(own, "amplitude", ("-N", "3", "-m", "12", "-n", "12"), "4m")
        seconds, results = run(own, study)
        row = next(row for row in results["answers"] if row["quantity"] == "amplitude")
        print(f"{own}: A = {row['value']:.5f} +- {row['value_error']:.5f} in {seconds:.0f} s")
        costs.append(seconds * row["value_error"] ** 2)
    print(f"amplitude of (3,12,12): gain {costs[0] / costs[1]:.2f} (target 2.5)")


def study_of(model: tuple[int, int, int], size: tuple[int, int], span: str, rest: str) -> str:
    return (
        f"model = {{N = {model[0]}, m = {model[1]}, n = {model[2]}}}\n"
        f"lattice.sizes = [{list(size)}]\n"
        f"temperature = {{unit = 'tc', {span}}}\nsimulation = {{{rest}}}\n"
    )


def heat(program: str, earlier: str) -> None:
    """The cost of c at T_c where flips should gain, and where they must not lose."""

    def at_tc(
        model: tuple[int, int, int], size: tuple[int, int], sweeps: int, more: str = ""
    ) -> str:
        return study_of(model, size, "values = [1.0]", f"sweeps = {sweeps}{more}")

    square, wolff = (1, 0, 1), ", algorithm = 'wolff'"
    grid = study_of(square, (16, 16), "from = 0.9, to = 1.2, count = 200", "sweeps = 4000")
    cases = (
        ("(3,12,12) at 1x1008", 3, at_tc((3, 12, 12), (1, 1008), 200_000)),
        ("Wolff, (3,8,8) at 2x177", 3, at_tc((3, 8, 8), (2, 177), 150_000, wolff)),
        ("Wolff, (6,4,4) at 8x48", 1.8, at_tc((6, 4, 4), (8, 48), 150_000, wolff)),
        ("128x128", 0.91, at_tc(square, (128, 128), 200_000)),
        ("Wolff, 128x128", 0.91, at_tc(square, (128, 128), 100_000, wolff)),
        ("(6,4,4) at 8x48", 0.91, at_tc((6, 4, 4), (8, 48), 300_000)),
        ("(2,1,200) at 4x16", 0.91, at_tc((2, 1, 200), (4, 16), 300_000)),
        ("4x4", 0.91, at_tc(square, (4, 4), 2_000_000)),
        ("16x16, 200 short chains", 0.91, grid),
        ("(3,12,12) at 4x4034, 1500 sweeps", 0.91, at_tc((3, 12, 12), (4, 4034), 1500)),
        ("(3,12,12) at 4x4034, 2500 sweeps", 0.91, at_tc((3, 12, 12), (4, 4034), 2500)),
    )
    for label, target, study in cases:
        # The programs run alternately. The shortest of three times is least affected by other load.
        old_runs, new_runs = zip(
            *((run(earlier, study), run(program, study)) for _ in range(3)), strict=True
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
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    current, last = (str(Path(path).resolve()) for path in sys.argv[1:3])
    for benchmark in (amplitude, heat):
        if benchmark.__name__ in sys.argv[3:] or len(sys.argv) == 3:
            benchmark(current, last)
