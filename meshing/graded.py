"""The tuned mesh: few, large triangles for high orders, growing linearly from every notch."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..common.arrays import Floats
from .corners import Restraints, clearance, eigenvalue
from .cracks import open_cracks
from .division import divide, untangle
from .layers import add_layers
from .mesh import Mesh
from .quality import pinched_cells
from .rings import ring_points
from .sections.notches import Circle, Notch
from .sections.section import Point, Section, as_point
from .sizing import Sizes, Spot
from .skeleton import build_skeleton
from .spots import arc_spots, circle_turns, neck_spots, root_spots
from .triangulation import UnmendableError, triangulate

# The size of an element over its distance from a notch, at a growth of 1. Each ring of elements
# adds as much error to the SED as the last, however far out it lies.
_SPREAD = 0.65
# As shares of a corner's clearance:
_CORE = 0.45  # the radius of the fan of triangles there; under ½, so that two fans never meet
_THROUGH = 1e-5  # a circle that passes nearer than this runs through it
_MILD_CORNER = 1.1  # the element size at a corner where only the stress's derivatives are singular
# A convex corner matters less: its innermost layer may hold this many times a notch's share
# of the energy.
_SLACK_IF_CONVEX = 200
# As shares of a control circle's radius:
_SPOILING = 0.1  # of its depth: a circle this near to unsound triangles is their likely cause
_NEAR_CIRCLE = 0.4  # a root's end that is so near to the circle disturbs the SED
_AT_ROOTS_END = 0.17  # the size of the elements at such an end

Radii = Mapping[Notch, Sequence[float]]


@dataclass(frozen=True)
class Grading:
    """How fine a graded mesh is.

    `growth` scales the size of every element outside the layers. At a singular corner,
    layers that start at the size ratio `ratio` go on until the last holds `core` of the energy.
    """

    growth: float = 1.0
    ratio: float = 0.44
    core: float = 3e-5


def graded_mesh(
    section: Section,
    restraints: Restraints,
    radii: Radii,
    grading: Grading | None = None,
    spots: Sequence[Spot] = (),
) -> Mesh:
    """Mesh a section, following each located notch's rising control `radii`, and any finer spots.

    The mesh's `circles` lack one that all but touches another curve: it must be clipped instead.
    """
    grading = grading or Grading()
    growth = grading.growth
    corners = _corners(section, restraints)
    families = {
        notch.centre: [notch.circle(radius) for radius in rising]
        for notch, rising in radii.items()
        if notch.located and rising
    }
    wanted = [circle for family in families.values() for circle in family]
    spots = [*spots, *arc_spots(section, growth), *neck_spots(section, growth)]
    spots += [spot for notch in radii for spot in root_spots(notch, radii[notch], growth)]
    rooms = clearance(section, np.array([complex(*point) for point in corners], dtype=complex))
    for (point, exponent), room in zip(corners.items(), rooms.tolist(), strict=True):
        if exponent > 1:
            spots.append(Spot(point, growth * _MILD_CORNER * room))
            if exponent >= 2 and (near := _near_circle(point, wanted)):
                spots.append(Spot(point, growth * _AT_ROOTS_END * near.radius))
            continue
        # A circle about the corner gives it an even fan of triangles.
        family, core = families.setdefault(complex(*point), []), _core(point, room, wanted)
        if not family or family[0].radius > core:
            family.insert(0, Circle(point, core, core))
        spots.append(Spot(point, family[0].radius))
    sizes = Sizes.of(
        spots or [Spot(section.sides[0].start, growth * section.size)], _SPREAD * growth
    )

    circles = [circle for family in families.values() for circle in family]
    turns = [turn for family in families.values() for turn in circle_turns(family, growth)]
    mesh = _triangles(section, dict(zip(circles, turns, strict=True)), sizes)
    mesh = _layered(mesh, corners, grading)
    return open_cracks(mesh, (crack.name for crack in section.cracks))


def _triangles(section: Section, turns: dict[Circle, float], sizes: Sizes) -> Mesh:
    """Follow the circles, each in edges of at most its turn; less any that spoils the mesh."""
    skeleton, followed = build_skeleton(section, list(turns), list(turns.values()))
    skeleton = untangle(divide(skeleton, sizes))
    try:
        mesh = triangulate(section, skeleton, ring_points(section, skeleton, sizes), sizes)
    except UnmendableError as error:
        at = as_point(error.point)
        clear = {
            circle: turn
            for circle, turn in turns.items()
            if abs(math.dist(circle.centre, at) - circle.radius) > _SPOILING * circle.depth
        }
        if len(clear) == len(turns):
            raise
        return _triangles(section, clear, sizes)
    return replace(mesh, circles=followed)


def _corners(section: Section, restraints: Restraints) -> dict[Point, float]:
    """The least eigenvalue at each point where the field is not smooth."""
    least: dict[Point, float] = {}
    for corner in section.corners:
        if (exponent := eigenvalue(corner, restraints)) < least.get(corner.point, math.inf):
            least[corner.point] = exponent
    return least


def _core(point: Point, room: float, circles: Sequence[Circle]) -> float:
    """The radius of a singular corner's fan: its own first circle, if that is not much larger."""
    # Another notch's circle would cut the fan into slivers, unless it runs through the corner.
    gaps = (abs(math.dist(c.centre, point) - c.radius) for c in circles if c.centre != point)
    core = _CORE * min([room, *(gap for gap in gaps if gap > _THROUGH * room)])
    own = min((circle.radius for circle in circles if circle.centre == point), default=math.inf)
    return own if own < 1.5 * core else core


def _near_circle(point: Point, circles: Sequence[Circle]) -> Circle | None:
    """The first circle that passes close by a point."""
    for circle in circles:
        if abs(math.dist(point, circle.centre) - circle.radius) < _NEAR_CIRCLE * circle.radius:
            return circle
    return None


def _layered(mesh: Mesh, corners: Mapping[Point, float], grading: Grading) -> Mesh:
    """Layers at singular and convex corners."""
    for point, exponent in corners.items():
        at = complex(*point)
        fractions = _fractions(exponent, grading, 1 if exponent < 1 else _SLACK_IF_CONVEX)
        if exponent >= 2 or not fractions.size:
            continue
        tip = int(np.abs(mesh.points - at).argmin())
        fan = mesh.points[mesh.cells[(mesh.cells == tip).any(axis=1)]] - at
        # Smaller layers would drown in the round-off of their coordinates.
        fractions = fractions[fractions * np.abs(fan[fan != 0]).min() > 1e-14 * abs(at)]
        layered = add_layers(mesh, tip, fractions)
        # Layers are narrower than their cell, so an arc that it had room for may pinch them.
        changed = replace(layered, cells=layered.cells[len(mesh.cells) - len(fan) :])
        if exponent < 1 or not pinched_cells(changed).size:
            mesh = layered
    return mesh


def _fractions(eigenvalue: float, grading: Grading, slack: float) -> Floats:
    """Sizes of the layers. The energy within r goes as r^2λ, so inner ones can be steeper."""
    sizes = [1.0]
    while (share := sizes[-1] ** (2 * eigenvalue)) > slack * grading.core:
        sizes.append(sizes[-1] * grading.ratio * max(share**0.12, 0.25))
    return np.array(sizes[1:])
