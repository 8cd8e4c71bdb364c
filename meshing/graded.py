"""The tuned mesh: few, large triangles for high orders, growing linearly from the root."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..analytic.errors import SolveError
from ..analytic.wedge import Wedge
from .layers import add_layers
from .mesh import Mesh
from .quality import pinched_cells
from .regions import Region, cut_into_bands
from .specimen import Point, Specimen
from .triangulation import triangulate

_REPAIRS = 8


@dataclass(frozen=True)
class Grading:
    """How fine a graded mesh is.

    An element is `growth` times as large as its distance from the root. At a singular corner,
    layers that shrink by `ratio` go on until the last holds about `core` of the energy.
    """

    growth: float = 0.8
    ratio: float = 0.25
    core: float = 1e-5


@dataclass(frozen=True)
class Spot:
    """Elements are at most `size` within `reach` of a point, given in notch coordinates."""

    point: Point
    size: float
    reach: float = 0.0


def graded_mesh(
    specimen: Specimen,
    radii: Sequence[float],
    grading: Grading | None = None,
    spots: Sequence[Spot] = (),
) -> Mesh:
    """Mesh the specimen with a band for each of the rising control radii, and any finer spots."""
    grading = grading or Grading()
    # Gmsh's tolerances are absolute, so it works in units of the width.
    width = specimen.width
    unit = specimen.scaled(1 / width)
    levels = [radius / width for radius in radii]
    regions = cut_into_bands(unit, levels)
    limits, slender = _band_limits(unit, levels, regions, grading.growth)
    limits += [_spot_limit(spot, grading.growth) for spot in _notch_spots(unit, levels, grading)]
    limits += [_spot_limit(spot, grading.growth, width) for spot in spots]
    for _ in range(_REPAIRS):
        mesh = triangulate(regions, f"min({', '.join(limits)}, 1e3)", slender)
        pinched = pinched_cells(mesh)
        if not pinched.size:
            for corner, layers in _singular_corners(unit, grading):
                mesh = add_layers(mesh, corner, layers, grading.ratio)
            return mesh.placed(specimen.root, specimen.inward, width)
        limits += [_spot_limit(_halving(mesh, cell), grading.growth) for cell in pinched]
    raise SolveError(f"curved elements were still inverted after {_REPAIRS} repairs of the mesh")


def _notch_spots(specimen: Specimen, radii: Sequence[float], grading: Grading) -> list[Spot]:
    """The sizes at the root and at the mouth, from the smallest length that each one sees."""
    if specimen.depth == 0:
        return [Spot((0.0, 0.0), grading.growth * specimen.ligament)]
    mouth = (-specimen.depth, specimen.mouth_height)
    face = math.hypot(*mouth)
    if specimen.sharp:
        root = min([face / 2, specimen.ligament / 2, *radii[:1]])
    else:
        arc = specimen.root_radius * (math.pi / 2 - specimen.half_angle)
        root = min(0.3 * specimen.root_radius, arc / 2, specimen.ligament / 2)
    return [Spot((0.0, 0.0), grading.growth * root), Spot(mouth, grading.growth * face / 2)]


def _band_limits(
    specimen: Specimen, radii: Sequence[float], regions: Sequence[Region], growth: float
) -> tuple[list[str], list[int]]:
    """Size limits along the control circles, and the bands too thin for interior vertices.

    A chord of length √(gap · r) sags by an eighth of the gap to the next circle, so it is safe.
    """
    offset = specimen.origin_offset
    gaps = np.diff([0.0, *radii, specimen.ligament])
    limits, slender = [], []
    for band, radius in enumerate(radii):
        reach = offset + radius
        size = growth * math.sqrt(min(gaps[band], gaps[band + 1]) * reach)
        if offset > radius and band == 0:
            size *= 0.7  # a crescent thins to nothing at its horn
        if gaps[band] < 0.7 * size:
            slender.append(band)
        horn = max(math.hypot(*side.end) for side in regions[band] if side.name == "control")
        off_circle = f"abs({_distance((-offset, 0.0))} - {reach:.17g})"
        off_arc = f"max({off_circle}, {_distance((0.0, 0.0))} - {horn:.17g})"
        limits.append(f"{size:.17g} + {growth} * {off_arc}")
    return limits, slender


def _singular_corners(specimen: Specimen, grading: Grading) -> list[tuple[Point, int]]:
    """Corners and their layers: the energy within r of one goes as r^2λ."""

    def layers(share: float, eigenvalue: float) -> int:
        return math.ceil(math.log(share) / (2 * eigenvalue * math.log(grading.ratio)))

    if specimen.depth == 0:
        return []
    # A mouth is convex, and singular only in its derivatives; a centre notch's top is a notch.
    if specimen.kind == "centre":
        mouth = Wedge(180 - specimen.angle).eigenvalue(1)
    else:
        mouth = 360 / (180 + specimen.angle)
    corners = []
    if specimen.angle > 0:
        top = (-specimen.depth, specimen.mouth_height)
        corners.append((top, layers(100 * grading.core, mouth)))
    if specimen.sharp:
        corners.append(((0.0, 0.0), layers(grading.core, Wedge(specimen.angle).eigenvalue(1))))
    return corners


def _halving(mesh: Mesh, cell: int) -> Spot:
    corners = mesh.vertices[mesh.cells[cell]]
    longest = float(np.hypot(*(corners - np.roll(corners, 1, axis=0)).T).max())
    x, y = corners.mean(axis=0).tolist()
    return Spot((x, y), longest / 2, longest / 2)


def _spot_limit(spot: Spot, growth: float, unit: float = 1.0) -> str:
    distance = _distance((spot.point[0] / unit, spot.point[1] / unit))
    return f"{spot.size / unit:.17g} + {growth} * max(0, {distance} - {spot.reach / unit:.17g})"


def _distance(point: Point) -> str:
    return f"sqrt((x - ({point[0]:.17g}))^2 + (y - ({point[1]:.17g}))^2)"
