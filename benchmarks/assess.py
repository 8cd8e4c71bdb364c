"""The cost of a whole `assess`, in plain `solve`s of the same case."""

from dataclasses import replace
from functools import partial

from timing import cpu_seconds

from notchbench.studies import Case, assess, solve

SPECIMENS = (
    ("bar", "tension"),
    ("bar", "torsion"),
    ("double-edge", "tension"),
    ("double-edge", "bending"),
    ("single-edge", "bending"),
    ("centre", "tension"),
)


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
            one, many = cpu_seconds(plain), cpu_seconds(whole)
            ratios.append(many / one)
            name = f"{specimen}, {load}, root {root_radius:g}"
            print(f"{name:34} {one:7.3f}s {many:7.3f}s {ratios[-1]:6.1f}")
    print(f"worst ratio {max(ratios):.1f}")


if __name__ == "__main__":
    main()
