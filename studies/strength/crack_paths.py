"""Meshes that are fine all along the path of a crack from the notch's root."""

from dataclasses import dataclass, replace
from math import ceil, dist

import numpy as np
from scipy.special import expit, logit

from ...meshing.graded import Grading, graded_mesh
from ...meshing.layers import add_layers
from ...meshing.mesh import Mesh
from ...meshing.sections.notches import Notch
from ...meshing.sections.section import Point, Side, as_point
from ...meshing.sizing import Spot
from ...solver.problem import Problem
from ..model.case import Case

# An element on the crack's path, as a share of its distance from the ligament's nearer end.
_FINENESS = 0.4
# Faster growth gives flat triangles at the crack's tips, whose error does not extrapolate.
_GROWTH = 0.7
_MOUTH_LAYERS = np.geomspace(0.4, 1e-4, 10)  # for the singular stress of the closed crack


@dataclass(frozen=True)
class CrackPath:
    """Cracks between two lengths along a notch's bisector, which ends at the distance `reach`."""

    notch: Notch
    reach: float
    shortest: float
    longest: float

    def at(self, distance: float) -> Point:
        return as_point(complex(*self.notch.tip) + distance * complex(*self.notch.bisector))

    def spots(self) -> list[Spot]:
        first, last = logit(self.shortest / self.reach), logit(self.longest / self.reach)
        shares = expit(np.linspace(first, last, ceil((last - first) / _FINENESS) + 1)).tolist()
        return [Spot(self.at(s * self.reach), _FINENESS * self.reach * s * (1 - s)) for s in shares]


def ligament_mesh(case: Case, path: CrackPath) -> Mesh:
    """Of a specimen whose plane of symmetry holds the path."""
    # The layers at a sharp root start from the shortest crack, and must stop above round-off.
    grading = Grading(_GROWTH, core=max(3e-5, 1e-12 * case.width / path.shortest))
    problem = case.problem
    return graded_mesh(problem.section, problem.restraints, {path.notch: ()}, grading, path.spots())


def cracked_mesh(case: Case, path: CrackPath) -> tuple[Problem, Mesh]:
    """The problem with an open crack that runs a few elements past the path, and its mesh."""
    section, mouth = case.problem.section, path.notch.tip
    cut = section.nearest_side(mouth)[0]
    pieces = (cut,) if mouth in (cut.start, cut.end) else cut.split(mouth)
    loop = tuple(each for side in section.boundary for each in (pieces if side == cut else [side]))
    length = path.reach * float(expit(logit(path.longest / path.reach) + 2 * _FINENESS))
    section = replace(section, loops=(loop,), cracks=(Side("crack", mouth, path.at(length)),))
    problem = replace(case.problem, section=section)
    # The meshed crack is longer than any that is used, so its tip needs no layers.
    mesh = graded_mesh(section, problem.restraints, {}, Grading(_GROWTH, core=1.0), path.spots())
    if path.notch.sharp:
        for lip in np.flatnonzero(mesh.points == complex(*mouth)).tolist():
            layers = _MOUTH_LAYERS[_MOUTH_LAYERS * path.shortest > 1e-12 * dist(mouth, (0, 0))]
            mesh = add_layers(mesh, lip, layers)
    return problem, mesh
