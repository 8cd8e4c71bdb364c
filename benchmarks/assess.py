"""The cost of a whole `assess`, in plain `solve`s of the same case."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import process_time

from notchbench.studies.case import Case
from notchbench.studies.solving import solve
from notchbench.studies.strength.assessment import assess

TARGET = 5
SPECIMENS = (
    ("bar", "tension"),
    ("bar", "torsion"),
    ("double-edge", "tension"),
    ("double-edge", "bending"),
    ("single-edge", "bending"),
    ("centre", "tension"),
)


def best_time(job: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        start = process_time()
        job()
        times.append(process_time() - start)
    return min(times)


def main() -> None:
    print(f"{'case':34} {'solve':>8} {'assess':>8} {'ratio':>6}")
    ratios = []
    for specimen, load in SPECIMENS:
        for root_radius in (0.0, 0.2):
            case = Case(
                specimen=specimen, load=load, width=20, depth=3, angle=60, root_radius=root_radius
            )
            whole = partial(assess, case, "Low carbon steel")
            plain = partial(solve, replace(case, control_radius=whole().control_radius))
            one, many = best_time(plain), best_time(whole)
            ratios.append(many / one)
            name = f"{specimen}, {load}, root {root_radius:g}"
            print(f"{name:34} {one:7.3f}s {many:7.3f}s {ratios[-1]:6.1f}")
    print(f"worst ratio {max(ratios):.1f}, target at most {TARGET}")


if __name__ == "__main__":
    main()
