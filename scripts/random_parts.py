"""Solve seeded random parts, and check each error estimate against a finer solve on another mesh.

    python scripts/random_parts.py 500        # seeds 0 to 499
    python scripts/random_parts.py 1 --first 7

The parts have 3 to 30 notches: grooves, steps, holes, windows and cracks, with thin ligaments and
radii from 1e-4 of their size.
"""

import argparse
import cmath
import math
import sys
import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from notchbench.meshing.graded import Grading, graded_mesh
from notchbench.solver.elasticity import solve_problem
from notchbench.studies import InputError, Part, SolveError, solve_part
from notchbench.studies.model.measuring import Gauge

LENGTH = 100.0
# Loose tolerances are quick, and hardest on the estimate: their errors have not settled to a rate.
TOLERANCES = (*[1e-3] * 5, *[1e-4] * 3, 1e-5, 1e-6)


class Sketch:
    """A bar along y, to which features are added for as long as the part stays valid."""

    def __init__(self, seed: int) -> None:
        self.random = random = np.random.default_rng([10, seed])
        self.state = str(random.choice(["plane-strain", "plane-stress", "axisymmetric"]))
        revolved = self.state == "axisymmetric"
        self.width = random.uniform(10, 100)
        self.left = self.spread(1, 100) if revolved and random.random() < 0.4 else 0.0
        self.edges = [1] if revolved and not self.left else [1, -1]
        self.turn = 1 if revolved else cmath.rect(1, random.uniform(0, 2 * math.pi))
        self.features: dict[str, list[Any]] = {"cuts": [], "hole": [], "crack": []}

    def spread(self, low: float, high: float) -> float:
        return math.exp(self.random.uniform(math.log(low), math.log(high)))

    def rounding(self, most: float) -> float:
        least = 1e-4 * LENGTH
        return 0.0 if self.random.random() < 0.35 else self.spread(least, max(most, least))

    def inner(self) -> complex:
        return complex(self.random.uniform(0, self.width), self.random.uniform(5, LENGTH - 5))

    def direction(self) -> complex:
        return cmath.rect(1, self.random.uniform(0, 2 * math.pi))

    def point(self, at: complex, *radius: float) -> list[float]:
        placed = (at + self.left) * self.turn
        return [placed.real, placed.imag, *radius]

    def groove(self) -> tuple[str, Any]:
        """A V, or a slot with two corners, in one of the long edges."""
        random, edge = self.random, self.random.choice(self.edges)
        depth = self.width * self.spread(0.005, 0.95)
        below, above, floor = (min(depth * self.spread(0.1, 4), 20) for _ in range(3))
        root = [(0.0, depth)] if random.random() < 0.6 else [(-floor, depth), (0.0, depth)]
        profile = [(root[0][0] - below, 0.0), *root, (above, 0.0)]
        middle, face = random.uniform(5, LENGTH - 5), self.width * (edge > 0)
        corners = [
            (complex(face - edge * into, middle + along), self.rounding(depth) if into else 0.0)
            for along, into in profile
        ]
        return "cuts", (edge, middle, corners)

    def hole(self) -> tuple[str, Any]:
        """Often with a thin ligament to an edge or to another hole."""
        centre, radius = self.inner(), self.spread(1e-4 * LENGTH, self.width / 3)
        gap, chance = radius * self.spread(2e-3, 0.3), self.random.random()
        round_ones = [hole for hole in self.features["hole"] if "centre" in hole]
        if chance < 0.2:
            centre = complex(self.width - radius - gap, centre.imag)
        elif chance < 0.4 and round_ones:
            other = round_ones[-1]
            apart = (other["radius"] + radius + gap) * self.direction()
            centre = complex(*other["centre"]) / self.turn - self.left + apart
        return "hole", {"centre": self.point(centre), "radius": radius}

    def window(self) -> tuple[str, Any]:
        centre, size = self.inner(), self.spread(0.3, self.width / 3)
        turns = np.sort(self.random.uniform(0, 2 * math.pi, self.random.integers(3, 6)))
        spokes = size * self.random.uniform(0.5, 1, len(turns)) * np.exp(1j * turns)
        return "hole", {"outline": [self.point(centre + s, self.rounding(size)) for s in spokes]}

    def crack(self) -> tuple[str, Any]:
        """Inside, from an edge, or from a round hole."""
        start, chance = self.inner(), self.random.random()
        round_ones = [hole for hole in self.features["hole"] if "centre" in hole]
        if chance < 0.3:
            start = complex(self.width, start.imag)
        elif chance < 0.5 and round_ones:
            rim = complex(*round_ones[0]["centre"]) + round_ones[0]["radius"] * self.direction()
            start = rim / self.turn - self.left
        end = start + self.spread(0.05, self.width / 2) * self.direction()
        return "crack", {"from": self.point(start), "to": self.point(end)}

    def part(self, **keys: Any) -> Part:
        def edge(side: int) -> list[list[float]]:
            cuts = sorted((c for c in self.features["cuts"] if c[0] == side), key=lambda c: c[1])
            return [self.point(*corner) for *_, corners in cuts for corner in corners][::side]

        low, high = (self.point(complex(self.width, y)) for y in (0, LENGTH))
        outline = [self.point(0), low, *edge(1), high, self.point(1j * LENGTH), *edge(-1)]
        holes, cracks = self.features["hole"], self.features["crack"]
        return Part(state=self.state, outline=outline, hole=holes, crack=cracks, **keys)

    def loading(self) -> dict[str, Any]:
        random, width = self.random, self.width
        foot, head = (self.point(complex(width / 2, y)) for y in (0, LENGTH))
        if random.random() < 0.3:
            return {"load": [{"at": foot, "stress": 100}, {"at": head, "stress": 100}]}
        load: dict[str, Any] = {"at": head, "stress": 100}
        if random.random() < 0.6:
            load |= {"force": (10 * width * random.normal(size=2)).tolist()}
        scale = 20 * width**2 * (width + 3 * self.left if self.state == "axisymmetric" else 1)
        for key in ("moment", "torque")[: 1 + (self.state == "axisymmetric")]:
            load |= {key: scale * random.normal()} if random.random() < 0.4 else {}
        return {"load": [load], "support": [{"at": foot, "fix": "xy"}]}


def random_part(seed: int, most_notches: int = 30) -> Part:
    """The same part for the same seed."""
    sketch = Sketch(seed)
    wanted = round(3 * (most_notches / 3) ** sketch.random.random() ** 3)  # most are small
    keys = sketch.loading() | {"young": 210_000, "poisson": sketch.random.uniform(0, 0.45)}
    keys["control_radius"] = sketch.spread(0.005, 2)
    keys["tolerance"] = TOLERANCES[seed % len(TOLERANCES)]
    part = sketch.part(**keys)
    makers = (sketch.groove, sketch.groove, sketch.hole, sketch.window, sketch.crack)
    while len(part.found) < wanted:
        kind, feature = makers[sketch.random.integers(len(makers))]()
        sketch.features[kind].append(feature)
        try:
            grown = sketch.part(**keys)
        except InputError:
            grown = None
        if grown and len(grown.found) <= most_notches:
            part = grown
        else:
            sketch.features[kind].pop()
    return part


@dataclass(frozen=True)
class Verdict:
    """`worst` is the largest true error over its allowance, among the notches with no warning."""

    seconds: float
    worst: float
    warned: int


def check(part: Part) -> Verdict:
    """The finer solve has a second radius, so that its mesh differs too, and a higher order."""
    start = time.process_time()
    solution = solve_part(part)
    seconds = time.process_time() - start
    problem, radii = part.problem, (*part.radii, 1.7 * part.radii[0])
    notches = sorted(solution.notches, key=lambda notch: notch.number)
    tips = [notch.notch for notch in notches]
    order = solution.field.blocks[0].shape.order
    for growth, higher in ((0.85, 1), (0.6, 2)):  # a doubt gets a better judge
        grading = Grading(growth=growth, core=min(3 * part.tolerance, 1e-5))
        mesh = graded_mesh(part.section, problem.restraints, dict.fromkeys(tips, radii), grading)
        fields = solve_problem(problem, mesh, min(order + higher, 10))
        finer = Gauge(problem, mesh, tips, radii).measure(fields, fields)
        ratios = [
            abs(notch.volumes[0].sed / truth.sed[0] - 1) / (2 * notch.volumes[0].error_estimate)
            for notch, truth in zip(notches, finer, strict=True)
        ]
        sure = [ratio for ratio, notch in zip(ratios, notches, strict=True) if notch.converged]
        if max(sure, default=0) < 0.5:
            break
    return Verdict(
        round(seconds, 1), round(float(max(sure, default=0)), 2), len(ratios) - len(sure)
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0)
    arguments = parser.parse_args()
    faults = 0
    for seed in range(arguments.first, arguments.first + arguments.count):
        part = random_part(seed)
        try:
            verdict = check(part)
            report, faulty = str(verdict), verdict.worst > 1
        except (InputError, SolveError) as error:
            report, faulty = str(error), True
        faults += faulty
        print(seed, part.state, len(part.found), report, "FAULT" * faulty, flush=True)
    print(f"{faults} faults in {arguments.count} parts")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
