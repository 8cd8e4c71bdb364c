"""Where each notch's tip lies in a solved problem, and in a bent shaft on which meridian."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...meshing.corners import eigenvalue
from ...meshing.mesh import Mesh
from ...meshing.sections.notches import SMOOTH, Notch
from ...meshing.sections.section import Section
from ...postproc.nsif import stress_intensities
from ...postproc.peaks import Peak, find_peak, notch_surfaces, tip_stress
from ...solver.elasticity import together
from ...solver.field import Field
from ...solver.problem import Problem

_SINGULAR = 0.999  # an eigenvalue above this raises the stress by under 1 % at any modelled size
_AT_CORNER = 0.03  # of an arc's length: a peak so near a singular corner is that corner's
_AT_END, _DOUBT = 0.01, 0.002  # of a root's length: a tip this near its end may be this far off
_MOST_BY_SLIDING = 0.05
TIP_AT_END = "the stress peaks at the very end of the arc, so the tip and its SED are less sure"


@dataclass(frozen=True)
class Tip:
    """A located notch. `side` is −1 where bending stretches the meridian opposite the section.

    `stress` is None where it is infinite. `gain` is the share by which it exceeds the stress at
    the tip that the mesh was made for.
    """

    notch: Notch
    side: int
    stress: float | None
    gain: float = 0.0


class TipFinder:
    """For the problem's notches, on a mesh that was made for them as `meshed`."""

    def __init__(self, problem: Problem, mesh: Mesh, meshed: Sequence[Notch]) -> None:
        self._problem, self._mesh, self._meshed = problem, mesh, meshed
        sought = [i for i, notch in enumerate(problem.notches) if not notch.located]
        surfaces = notch_surfaces(mesh, [meshed[i] for i in sought]) if sought else []
        self._surfaces = dict(zip(sought, surfaces, strict=True))
        self._stressed = {each.side for each in problem.loads} | {s.side for s in problem.supports}
        corners = problem.section.corners if sought else ()
        self._singular = {c.point for c in corners if eigenvalue(c, problem.restraints) < _SINGULAR}

    def tips(self, fields: Sequence[Field]) -> list[Tip]:
        bent = [field for field in fields if field.material.state == "bending"]
        choose = bent and self._problem.either_meridian
        sides = [self._side(i, bent[0]) if choose else 1 for i in range(len(self._meshed))]
        totals = {side: together(fields, side) for side in set(sides)}
        return [self._tip(i, totals[side], side) for i, side in enumerate(sides)]

    def _side(self, index: int, bent: Field) -> int:
        notch = self._meshed[index]
        if notch.sharp:
            opening = stress_intensities(self._problem, self._mesh, bent, notch, (1,))[1]
        else:
            opening = self._peak(index, together([bent])).stress
        return 1 if opening >= 0 else -1

    def _peak(self, index: int, field: Field) -> Peak:
        notch = self._meshed[index]
        if index not in self._surfaces:
            return Peak(notch, tip_stress(field, notch))
        free = not any(arc.name in self._stressed for arc in notch.arcs)
        return find_peak(field, notch, self._surfaces[index], free)

    def _tip(self, index: int, field: Field, side: int) -> Tip:
        notch = self._meshed[index]
        if notch.sharp:
            return Tip(notch, side, None)
        peak = self._peak(index, field)
        for arc in notch.arcs if index in self._surfaces else ():
            for share, end in ((0, arc.start), (1, arc.end)):
                gap = abs(complex(*end) - complex(*peak.notch.tip))
                if end in self._singular and gap < _AT_CORNER * arc.radius * abs(arc.turn):
                    cornered = replace(notch.at(arc, share), tip=end, located=True)
                    return Tip(cornered, side, None, float(cornered != notch))
        return Tip(peak.notch, side, peak.stress, peak.gain)


def tip_doubt(section: Section, notch: Notch) -> float:
    """How far off a tip may be that lies where its arc runs smoothly into the next side.

    The stress has an infinite slope there, which no fit can follow.
    """
    if notch.sharp or notch.closed:
        return 0.0
    length = min(sum(arc.length for arc in notch.arcs), notch.root_radius)
    for end in (notch.arcs[0].start, notch.arcs[-1].end):
        if math.dist(end, notch.tip) < _AT_END * length and any(
            corner.point == end and abs(corner.material - math.pi) < SMOOTH
            for corner in section.corners
        ):
            return _DOUBT * length
    return 0.0


def sliding_errors(section: Section, notch: Notch, radii: Sequence[float]) -> list[float]:
    """The relative error that this doubt may cause in the SED of each radius."""
    return [min(tip_doubt(section, notch) / radius, _MOST_BY_SLIDING) for radius in radii]
