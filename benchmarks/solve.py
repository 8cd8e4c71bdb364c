"""Mesh to SED at a true error of 1e-6, beside NGSolve, on one core.

Both sides are told the answer, and use the cheapest of a few settings that reaches it.
python benchmarks/solve.py [N] takes every Nth of the 48 cases.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import csv
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from peer import PEER_MESHES, peer_sed
from timing import cpu_seconds, lowest_order

from notchbench.meshing.graded import Grading, graded_mesh
from notchbench.postproc.averaging import Averager
from notchbench.solver.elasticity import solve_problem
from notchbench.studies import Case, solve

CASES = Path(__file__).parents[1] / "tests" / "data" / "ngsolve_reference.csv"
ERROR = 1e-6
OUR_MESHES = (
    Grading(1.8, 0.3, 3e-4),
    Grading(1.5, 0.35, 1e-4),
    Grading(1.2, 0.4, 1e-4),
    Grading(),
    Grading(0.8, 0.5),
)
MEMORY_PROBE = (
    "import resource; from notchbench.studies import Case, solve; "
    "solve(Case(width=20, depth=3, angle=0, control_radius=0.01)); "
    "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)"
)


def our_sed(case: Case, grading: Grading, order: int) -> list[float]:
    case = replace(case)  # forgets its cached outline, as a new case would
    problem, notch = case.problem, case.geometry.notch
    mesh = graded_mesh(problem.section, problem.restraints, {notch: case.radii}, grading)
    (field,) = solve_problem(problem, mesh, order)
    return list(Averager(mesh, [(notch, case.radii[0])]).seds(field))


def measure(case: Case) -> tuple[float, float, float]:
    """Seconds for us, for NGSolve, and for `solve` with its error estimate."""
    exact = [solve(replace(case, tolerance=ERROR / 30)).volumes[0].sed]
    ours = [partial(our_sed, case, grading) for grading in OUR_MESHES]
    theirs = [lambda order, m=mesh: peer_sed(case, replace(m, order=order)) for mesh in PEER_MESHES]
    times = []
    for runs in (ours, theirs):
        orders = [(run, lowest_order(run, exact, ERROR)) for run in runs]
        reached = [cpu_seconds(partial(run, order)) for run, order in orders if order]
        times.append(min(reached, default=np.nan))
    return times[0], times[1], cpu_seconds(lambda: solve(replace(case)))


def main() -> None:
    memory = float(subprocess.check_output([sys.executable, "-c", MEMORY_PROBE]))
    rows = list(csv.DictReader(CASES.read_text().splitlines()))[
        :: int(sys.argv[1]) if sys.argv[1:] else 1
    ]
    print(f"{'case':48} {'ours':>7} {'NGSolve':>8} {'ratio':>6} {'with estimate':>14}")
    results = []
    for row in rows:
        case = Case.from_settings(row | {"kf": None, "kt": None})
        ours, theirs, whole = times = measure(case)
        results.append(times)
        name = f"{case.specimen} {case.load} {case.angle:g}°"
        name += f" root {case.root_radius:g} R {case.radii[0]:g}"
        print(
            f"{name:48} {ours:6.3f}s {theirs:7.3f}s {ours / theirs:6.2f} {whole:13.3f}s", flush=True
        )
    table = np.array(results)
    both = table[np.isfinite(table).all(axis=1)]
    ours, theirs, whole = both.sum(axis=0)
    ratios = both[:, 0] / both[:, 1]
    print(
        f"\n{len(both)} of {len(table)} cases reached by both: {ours:.2f} s beside {theirs:.2f} s"
    )
    print(f"ratio {ours / theirs:.2f}")
    print(f"by case: median {np.median(ratios):.2f}, worst {ratios.max():.2f}")
    print(
        f"solve, with its error estimate and formulas: {whole:.2f} s, {whole / ours:.1f} times ours"
    )
    print(f"peak memory of a cracked bar's solve: {memory:.0f} MB")


if __name__ == "__main__":
    main()
