"""The 2019 database against NGSolve, how sweeps scale, and the cost of an inverse search.

python benchmarks/database.py [accuracy] [shared] [each] [cores] [size] [radius]
With no argument it runs them all, which takes minutes.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import loky
import numpy as np
import psutil
from netgen.meshing import NgException
from peer import PeerSettings, peer_sed
from timing import cpu_seconds

from notchbench.studies import Case, control_radius, solve
from notchbench.studies.sweeps.results_file import read_results

CORES = loky.cpu_count()
TARGET = 1e-6
SETTINGS = [
    PeerSettings(order, grading, layers=10, ratio=0.3)
    for grading, orders in ((0.6, (5, 6, 7, 8)), (0.4, (5, 6, 7, 8)), (0.3, (5, 6, 7)))
    for order in orders
]


@dataclass(frozen=True)
class Run:
    """Wall and CPU seconds, and the peak memory of all processes in MB."""

    wall: float
    cpu: float
    memory: float = 0.0

    def __str__(self) -> str:
        return f"{self.wall:.1f} s ({self.cpu:.1f} s CPU)"


def child_cpu() -> float:
    return os.times().children_user + os.times().children_system


def notchbench(*arguments: object) -> Run:
    """A command as a user runs it, start-up included."""
    wall, cpu, memory = time.perf_counter(), child_cpu(), 0
    command = [sys.executable, "-m", "notchbench.cli", *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        try:
            family = [process, *process.children(recursive=True)]
            memory = max(memory, sum(member.memory_info().rss for member in family))
            status = process.wait(0.2)
            break
        except (psutil.TimeoutExpired, psutil.NoSuchProcess):
            continue
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return Run(time.perf_counter() - wall, child_cpu() - cpu, memory / 1e6)


def on_all_cores(function: Callable[..., Any], *columns: Sequence[Any]) -> tuple[list[Any], Run]:
    wall, cpu = time.perf_counter(), child_cpu()
    with loky.ProcessPoolExecutor(CORES) as pool:
        results = list(pool.map(function, *columns, chunksize=3))
    return results, Run(time.perf_counter() - wall, child_cpu() - cpu)


def database_run(folder: Path) -> tuple[Run, list[Case], list[Case], np.ndarray]:
    """Our run, its cases singly and with all their radii together, and their SEDs."""
    ours = notchbench("database", "--out", folder)
    rows, _ = read_results(folder / "results.csv")
    print(f"notchbench, {len(rows)} rows with error estimates on {CORES} cores: {ours}", flush=True)
    singles = [row.case for row in rows]
    radii = sorted({case.radii[0] for case in singles})
    shared = [replace(case, control_radius=radii) for case in singles[:: len(radii)]]
    return ours, singles, shared, np.array([row.kf**2 * row.case.plain_sed for row in rows])


def accuracy(folder: Path) -> None:
    _, _, shared, seds = database_run(folder / "accuracy")
    finest = PeerSettings(order=10, grading=0.4, layers=18, ratio=0.4)
    exact = np.ravel(on_all_cores(peer_sed, shared, [finest] * len(shared))[0])
    print(f"  worst error beside NGSolve at order 10: {np.abs(seds / exact - 1).max():.1e}")


def against_peer(folder: Path, sharing: bool) -> None:
    """With `sharing`, one of NGSolve's solves serves all twelve radii, as ours does.

    `accuracy` shows that our SEDs are good enough to judge the peer's.
    """
    ours, singles, shared, exact = database_run(folder / str(sharing))
    # Choosing the peer's settings takes the answers; it estimates no error of its own.
    label, cases = ("one solve for all radii", shared) if sharing else ("each case", singles)
    answers = exact.reshape(len(cases), -1)
    tuned = [index for index, case in enumerate(cases) if case.poisson == 0.3]
    tried = on_all_cores(try_settings, [cases[i] for i in tuned], answers[tuned])[0]
    trials = {cases[index]: ones for index, ones in zip(tuned, tried, strict=True)}
    for each in (False, True):
        chosen = {}
        for case in trials:
            alike = [other for other in trials if other.geometry.sharp == case.geometry.sharp]
            chosen[case] = cheapest([trials[c] for c in ([case] if each else alike)], TARGET)
        settings = [chosen[replace(case, poisson=0.3)] for case in cases]
        seds, theirs = on_all_cores(peer_sed, cases, settings)
        print(
            f"NGSolve, {label}, {'each' if each else 'all'} tuned to {TARGET:g}: {theirs}, "
            f"worst error {np.abs(np.ravel(seds) / exact - 1).max():.1e}\n"
            f"  takes {theirs.wall / ours.wall:.2f} times as long, "
            f"{theirs.cpu / ours.cpu:.2f} in CPU time",
            flush=True,
        )


def try_settings(case: Case, seds: Sequence[float]) -> np.ndarray:
    """The peer's error and CPU seconds on a case, for each of `SETTINGS`."""
    trials = np.full((len(SETTINGS), 2), np.inf)
    for trial, settings in zip(trials, SETTINGS, strict=True):
        start = time.process_time()
        with suppress(NgException):  # Netgen cannot mesh every thin crescent at every grading
            error = np.abs(np.divide(peer_sed(case, settings), seds) - 1).max()
            trial[:] = error, time.process_time() - start
    return trials


def cheapest(trials: Sequence[np.ndarray], error: float) -> PeerSettings:
    """The quickest settings that reach the error on all these cases, or else the closest."""
    worst, seconds = np.max(trials, axis=0)[:, 0], np.sum(trials, axis=0)[:, 1]
    return SETTINGS[np.lexsort((seconds, np.maximum(worst, error)))[0]]


def depth_sweep(folder: Path, count: int) -> Path:
    """A sweep file of six rows for each of `count` depths."""
    file = folder / f"{count}.toml"
    file.write_text(
        f"width = 2\ndepth = {np.linspace(0.2, 0.4, count).tolist()}\nangle = 90\n"
        "root_radius = 0.05\npoisson = [0.27, 0.33]\ncontrol_radius = [0.01, 0.02, 0.04]\n"
    )
    return file


def two_cores(folder: Path) -> None:
    for command in (["database"], ["sweep", depth_sweep(folder, 100)]):
        runs = [
            notchbench(*command, "--out", folder / f"{command[0]}{turn}", "--workers", workers)
            for turn, workers in enumerate((1, 2) * 3)
        ]
        one, two = (min(runs[start::2], key=lambda run: run.wall) for start in (0, 1))
        gain = one.wall / two.wall
        print(f"{command[0]}: one core {one}; two {two}; speed-up {gain:.2f}")


def ten_times(folder: Path) -> None:
    files = [depth_sweep(folder, count) for count in (30, 300)]
    runs = [notchbench("sweep", file, "--out", file.with_suffix("")) for file in files]
    small, large = runs
    print(
        f"180 rows: {small}, {small.memory:.0f} MB; 1800 rows: {large}, {large.memory:.0f} MB\n"
        f"  {large.wall / small.wall:.1f} times as long, "
        f"{large.memory / small.memory:.2f} times the memory"
    )


def inverse_search(_: Path) -> None:
    case = Case(width=20, depth=3, angle=90, root_radius=0.2, control_radius=0.09)
    plain, search = (
        cpu_seconds(lambda: solve(case), 9),
        cpu_seconds(lambda: control_radius(case, 3.5), 9),
    )
    print(f"radius by fe: {search:.2f} s CPU, {search / plain:.2f} solves")


if __name__ == "__main__":
    parts = {
        "accuracy": accuracy,
        "shared": partial(against_peer, sharing=True),
        "each": partial(against_peer, sharing=False),
        "cores": two_cores,
        "size": ten_times,
        "radius": inverse_search,
    }
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
