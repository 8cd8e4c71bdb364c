"""An unstructured mesh of triangles, refined only at the notch: Foti's models B and D.

Elements are uniform inside the first control volume, and beyond it grow in proportion to their
distance. Every size is a multiple of the one asked for, so halving that refines the whole mesh.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..common.errors import SolveError
from .corners import Restraints, eigenvalue
from .frontal import distance_formula, frontal_mesh
from .mesh import Mesh, require_size
from .quality import pinched_cells
from .sections.curves import Points
from .sections.notches import Notch
from .skeleton import build_skeleton
from .specimen import Specimen

_MIRRORED = Restraints(mirrors=frozenset({"ligament", "axis"}))
_LONGEST_ARC = 2.0  # radians; Gmsh's arcs must stay well short of π
_STEEPEST = 0.4  # growth with distance; past it the far field's error rules the SED
_REPAIRS = 8
_MOST_SPOTS = 50  # in one repair; each slows Gmsh's size formula


def free_mesh(
    specimen: Specimen,
    radii: Sequence[float],
    size: float,
    follow: bool,
    order: int = 2,
    far_size: float = 0.0,
    notch: Notch | None = None,
) -> Mesh:
    """Elements of `size` within the first of the rising radii, and smaller on a tighter root.

    With `follow` every control circle is made of edges. `order` only serves the size limit.
    A larger `far_size` lets elements beyond the first volume grow as that size would.
    `notch` replaces the specimen's own, once a solve has located it.
    """
    growth = min(size / radii[0], _STEEPEST)
    # The smallest length of the notch itself: its root's diameter, or else its face.
    face = specimen.face or specimen.width
    detail = min(2 * specimen.root_radius or face, face)
    edges = _circle_sizes(specimen, radii) if follow else {}
    count = _triangle_count(specimen, size, growth, detail, edges)
    require_size(count * order**2, "raise element_size or lower order")

    section, notch = specimen.section, notch or specimen.notch
    start, far_growth = size / growth, max(growth, far_size / radii[0])
    level = f"({distance_formula(notch.centre)} - {notch.offset:.17g})"
    limits = [
        f"{size:.17g} + {far_growth:.17g} * max(0, {level} - {start:.17g})",
        f"{specimen.width:.17g}",
        *(f"{h:.17g} + {_STEEPEST} * abs({level} - {r:.17g})" for r, h in edges.items()),
    ]
    if detail < radii[0]:
        limits.append(f"{growth:.17g} * ({detail:.17g} + {distance_formula(complex(*notch.tip))})")
    for corner in section.corners:
        # A second sharp notch would hold the error to first order in the size.
        if corner.point != notch.tip and eigenvalue(corner, _MIRRORED) < 1:
            least, distance = max(growth**3, 1e-5) * face, distance_formula(complex(*corner.point))
            limits.append(f"{growth:.17g} * ({least:.17g} + {distance})")
    circles = [notch.circle(radius) for radius in edges]
    skeleton, followed = build_skeleton(section, circles, [_LONGEST_ARC] * len(circles))
    for _ in range(_REPAIRS):
        mesh = frontal_mesh(section, skeleton, f"min({', '.join(limits)})")
        pinched = pinched_cells(mesh)
        if not pinched.size:
            return replace(mesh, circles=followed)
        limits += [_finer_at(mesh.points[cell]) for cell in mesh.cells[pinched[:_MOST_SPOTS]]]
    raise SolveError("curved elements of the free mesh stay inverted: lower element_size")


def _finer_at(corners: Points) -> str:
    """A size limit that halves this triangle."""
    half = np.abs(corners - np.roll(corners, 1)).max() / 2
    return f"max({half:.17g}, {distance_formula(corners.mean())})"


def _circle_sizes(specimen: Specimen, radii: Sequence[float]) -> dict[float, float]:
    """For each control circle, the longest edge whose bulge stays clear of its neighbours."""
    gaps = np.diff([0.0, *radii, specimen.ligament])
    return {
        radius: 0.6 * math.sqrt(min(gaps[band : band + 2]) * (specimen.origin_offset + radius))
        for band, radius in enumerate(radii)
    }


def _triangle_count(
    specimen: Specimen, size: float, growth: float, detail: float, circles: dict[float, float]
) -> float:
    """Roughly how many triangles the sizes call for, summed over rings about the root."""

    def girth(level: float) -> float:
        crescent = math.sqrt(2 * level * specimen.origin_offset)
        return min(crescent + (math.pi - specimen.half_angle) * level, 2 * specimen.span)

    levels = np.geomspace(min(size, detail) / 100, specimen.length, 400)
    sizes = np.minimum(np.maximum(size, growth * levels), growth * (detail + levels))
    rings = np.gradient(levels) / sizes * ([girth(level) for level in levels] / sizes)
    extra = sum(8 * girth(radius) / edge for radius, edge in circles.items())
    if specimen.kind == "centre" and specimen.angle > 0:
        extra += 40 / growth**2  # the triangles that refine the rhombus's top corner
    return float(rings.sum()) / (math.sqrt(3) / 4) + extra
