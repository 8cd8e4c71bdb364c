"""Solve seeded random specimens, shafts, welds and parts, out to the edges of their limits.

    python scripts/random_cases.py 10000          # seeds 0 to 9999
    python scripts/random_cases.py 1 --first 7

A fault is a traceback, a refusal of a valid case, a hang, a tolerance missed with no warning, or an
error over twice its estimate. The error is measured against a higher order on another mesh.
"""

import argparse
import faulthandler
import math
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import random_parts

from notchbench.meshing.graded import Grading, graded_mesh
from notchbench.meshing.sections.notches import Notch
from notchbench.postproc.averaging import Averager
from notchbench.solver.elasticity import solve_problem, together
from notchbench.solver.problem import Problem
from notchbench.studies import Case, InputError, Part, SolveError, Weld, solve, solve_weld
from notchbench.studies.model.measuring import Gauge

LOADS = {
    "bar": ("tension", "torsion", "bending", "combined"),
    "shoulder": ("tension", "torsion", "bending", "combined"),
    "double-edge": ("tension", "bending"),
    "single-edge": ("tension", "bending"),
    "centre": ("tension",),
}
TOLERANCES = (1e-6,) * 7 + (1e-3, 1e-4, 1e-5)
HANG = 600  # seconds, after which the run stops and shows where it was
_EDGE = 0.1  # how often a value comes from its whole allowed range, not its usual one


class Draw:
    """The same inputs for the same seed. An invalid draw is drawn again."""

    def __init__(self, seed: int) -> None:
        self.seed, self.random = seed, np.random.default_rng([16, seed])

    def pick(self, *choices: Any) -> Any:
        return choices[self.random.integers(len(choices))]

    def spread(self, low: float, high: float) -> float:
        return math.exp(self.random.uniform(math.log(low), math.log(high)))

    def either(self, usual: float, edge: float) -> float:
        return edge if self.random.random() < _EDGE else usual

    def valid(self, make: Callable[[], Any]) -> Any:
        while True:
            with suppress(InputError):
                return make()

    def case(self, specimen: str) -> Case:
        uniform, spread, either = self.random.uniform, self.spread, self.either
        width, load = spread(1e-3, 1e3), self.pick(*LOADS[specimen])
        share = either(uniform(0.02, 0.98), self.pick(spread(1e-7, 0.02), 1 - spread(1e-5, 0.02)))
        reach = width * min(share, 1 - share)
        keys: dict[str, Any] = {}
        if load == "combined":
            keys = {name: uniform(0, 1) for name in ("tension", "bending", "torsion")}
        if specimen not in ("bar", "shoulder"):
            keys = {"state": self.pick("plane-strain", "plane-stress")}
        return Case(
            specimen=specimen,
            load=load,
            width=width,
            length=width * either(6, spread(0.1, 1000)),
            depth=width * share * (1 if specimen == "single-edge" else 0.5),
            angle=either(uniform(0, 165), self.pick(0, 180 - spread(0.3, 15))),
            root_radius=self.pick(0, 1, 1) * reach * either(spread(1e-3, 3), spread(1e-7, 1e3)),
            control_radius=[
                reach * either(spread(1e-3, 0.5), spread(1e-7, 3))
                for _ in range(self.pick(1, 1, 3))
            ],
            poisson=either(
                uniform(0, 0.45), self.pick(uniform(-0.95, 0), 0.5 - spread(1e-4, 0.05))
            ),
            tolerance=self.pick(*TOLERANCES),
            **keys,
        )

    def weld(self) -> Weld:
        uniform, spread, either = self.random.uniform, self.spread, self.either
        joint = self.pick("cruciform", "tee", "load-carrying", "butt")
        thickness = either(spread(5, 50), spread(1, 300))
        if joint == "butt":
            keys = {"cap_width": thickness * spread(0.3, 3), "sides": self.pick(1, 2)}
            keys["lack_of_penetration"] = self.pick(0, thickness * uniform(0.02, 0.9))
        else:
            keys = {"leg": thickness * spread(0.2, 2), "attachment": thickness * spread(0.3, 3)}
            keys["penetration"] = self.pick(0, thickness * uniform(0, 0.5))
        return Weld(
            joint=joint,
            thickness=thickness,
            flank_angle=either(uniform(20, 65), uniform(1, 90)),
            load=self.pick("tension", "bending"),
            material=self.pick("steel", "aluminium"),
            tolerance=self.pick(*TOLERANCES),
            **keys,
        )


def random_input(seed: int) -> tuple[str, Case | Weld | Part]:
    """Of every 50 seeds, one is a part, three are welds, and the rest specimens and shafts."""
    draw = Draw(seed)
    if seed % 50 == 49:
        return "part", random_parts.random_part(seed, most_notches=4)
    if seed % 50 >= 46:
        return "weld", draw.valid(draw.weld)
    specimen = draw.pick(*LOADS)
    return specimen, draw.valid(lambda: draw.case(specimen))


@dataclass(frozen=True)
class Verdict:
    """`worst` is the largest error over its estimate, of the SEDs that come with no warning."""

    worst: float
    warned: bool = False


def check(given: Case | Weld | Part) -> Verdict:
    if isinstance(given, Part):
        verdict = random_parts.check(given)
        return Verdict(2 * verdict.worst, verdict.warned > 0)
    if isinstance(given, Weld):
        joint = solve_weld(given)
        problem, warnings, field = given.problem(), joint.warnings, joint.field
        radius = given.values["control_radius"]
        found = [(at.notch, radius, at.sed, at.error_estimate) for at in joint.notches]
    else:
        solution = solve(given)
        problem, warnings, field = given.problem, solution.warnings, solution.field
        notch = solution.notch
        found = [(notch, v.control_radius, v.sed, v.error_estimate) for v in solution.volumes]
    sure = [each for each in found if each[3] <= given.tolerance]
    if len(sure) < len(found) and not any("tolerance" in warning for warning in warnings):
        raise AssertionError("the tolerance was missed with no warning")
    if not sure:
        return Verdict(0.0, True)
    volumes, (seds, estimates) = [each[:2] for each in sure], np.array([e[2:] for e in sure]).T
    order = field.blocks[0].shape.order
    worst = math.inf
    for growth, higher in ((0.85, 1), (0.75, 2), (0.5, 3)):  # a doubt gets a better judge
        grading = Grading(growth, 0.5, min(3 * given.tolerance * growth**4, 1e-5))
        with suppress(SolveError):  # as in `solve`, another mesh stands in for one that fails
            truth = finer_seds(problem, volumes, grading, min(order + higher, 10))
            worst = float(np.max(np.abs(seds / truth - 1) / estimates))
        if worst < 1:
            break
    return Verdict(worst, len(sure) < len(found))


def finer_seds(
    problem: Problem, volumes: Sequence[tuple[Notch, float]], grading: Grading, order: int
) -> Any:
    radii = {notch: sorted(r for n, r in volumes if n == notch) for notch, _ in volumes}
    mesh = graded_mesh(problem.section, problem.restraints, radii, grading)
    fields = solve_problem(problem, mesh, order)
    if all(notch.located for notch in problem.notches):
        return Averager(mesh, volumes).seds(together(fields))
    # A fillet's tip is found anew, since its place is part of the error.
    ((notch, rising),) = radii.items()
    (found,) = Gauge(problem, mesh, [notch], rising).measure(fields, fields)
    return found.sed[np.searchsorted(rising, [radius for _, radius in volumes])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0)
    arguments = parser.parse_args()
    rows = defaultdict(list)
    for seed in range(arguments.first, arguments.first + arguments.count):
        faulthandler.dump_traceback_later(HANG, exit=True)
        start, (kind, given) = time.process_time(), random_input(seed)
        try:
            verdict, trouble = check(given), ""
        except Exception as error:  # every kind is a fault, and the other seeds still count
            verdict, trouble = Verdict(math.inf), f"{type(error).__name__}: {error}"
        seconds = time.process_time() - start
        rows[kind].append((verdict.worst, verdict.warned, seconds))
        mark = "FAULT" * (not verdict.worst <= 2) + "warned" * verdict.warned
        print(f"{seed} {kind} {verdict.worst:.3f} {seconds:.2f} {mark} {trouble}", flush=True)
    faulthandler.cancel_dump_traceback_later()
    print("kind          cases warned faults  error/estimate: median, worst  slowest, s")
    for kind, table in rows.items():
        worst, warned, times = np.array(table).T
        counts = f"{len(worst):7}{warned.sum():7.0f}{np.sum(~(worst <= 2)):7}"
        print(f"{kind:12}{counts}{np.median(worst):24.2f}{worst.max():7.2f}{times.max():12.1f}")
    return int(not all(row[0] <= 2 for table in rows.values() for row in table))


if __name__ == "__main__":
    sys.exit(main())
