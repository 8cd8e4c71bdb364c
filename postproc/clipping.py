"""Clipping: the part of each element, curved or not, that lies inside the true control volume.

Every element is the image of a unit square or cube, on which the volume's circle and end planes
are the zeros of polynomials. Boxes of that cube are halved until the circle crosses each one
gently, and `level_sets` then gives a Gauss rule that follows it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.errors import InputError
from ..solver.field import Block, Field
from ..solver.shapes import Shape
from . import bernstein
from .control_volume import ControlVolume
from .level_sets import best_height, negative_part
from .nearby import cells_near
from .region import Patch, Region, element_parts, whole_elements

# How many leading axes of the cube collapse to make the element's triangle or tetrahedron.
_SIMPLEX_AXES = {"quad": 0, "hexahedron": 0, "triangle": 2, "wedge": 2, "tetra": 3}
# Boxes handled at a time, which bounds the memory.
_BATCH = 256
_SPARE_BOXES = 25_000  # a sound element needs hundreds, or 20,000 for a very long, thin volume
_MAX_HALVINGS = 120


@dataclass(frozen=True)
class _Effort:
    """Box sizes are in outer radii. A cut that shaves off less than `graze` of a box is none."""

    largest_box: float
    smallest_box: float
    evenness: float
    graze: float
    extra_degree: int


_EFFORT = {2: _Effort(0.5, 1e-4, 0.6, 1e-13, 11), 3: _Effort(1.0, 0.5, 0.2, 1e-6, 3)}


@dataclass(frozen=True, eq=False)
class _Boxes:
    """Boxes of the elements' unit cubes. `net` has the Bernstein coefficients of x, y (and z)."""

    cell: Ints
    corner: Floats
    sides: Floats
    net: Floats

    def __getitem__(self, rows: Ints | slice) -> "_Boxes":
        return _Boxes(self.cell[rows], self.corner[rows], self.sides[rows], self.net[rows])


def clip(field: Field, volume: ControlVolume) -> Region:
    """The material inside a control volume; its `sed` is the mean over exactly that material.

    The rule is good to about 1e-9 in 2D and 1e-4 in 3D, whatever the size of the elements.
    """
    patches: list[Patch] = []
    for block in field.blocks:
        patches += clip_elements(field, block, elements_near(field, block, volume), volume)
    return Region(field, tuple(patches))


def elements_near(field: Field, block: Block, volume: ControlVolume) -> Ints:
    """The elements that may reach the volume."""
    middle, reach = volume.axes @ volume.centre, volume.half_widths
    return cells_near(field.points, block.cells, volume.axes, middle - reach, middle + reach)


def clip_elements(field: Field, block: Block, cells: Ints, volume: ControlVolume) -> list[Patch]:
    """Rules for the parts of some elements that lie in the volume."""
    shape, dimension = block.shape, block.shape.dimension
    whole = [cells[:0]]
    parts: list[tuple[Ints, Floats, Floats]] = []
    for first in range(0, len(cells), 16 * _BATCH):
        some = cells[first : first + 16 * _BATCH]
        local = volume.local(field.points[block.cells[some]]) / volume.outer_radius
        net = np.tensordot(local, _control_net(shape), axes=(1, 0))
        corner = np.zeros((len(some), dimension))
        boxes = _Boxes(some, corner, corner + 1, net)
        boxes, levels = _levels(boxes, volume)
        inside = np.all(bernstein.bounds(levels, dimension)[1] < 0, axis=1)
        whole.append(boxes.cell[inside])
        parts += _cut_rules(shape, boxes[np.flatnonzero(~inside)], volume)
    patches = [whole_elements(block, np.concatenate(whole))]
    if parts:
        patches.append(element_parts(block, *map(np.concatenate, zip(*parts, strict=True))))
    return patches


def _cut_rules(
    shape: Shape, boxes: _Boxes, volume: ControlVolume
) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Points on the reference cell, with their elements and weights."""
    effort = _EFFORT[shape.dimension]
    smallest = effort.smallest_box * volume.radius / volume.outer_radius
    ready, ready_levels, budget = [], [], _SPARE_BOXES + 64 * len(boxes.cell)
    for _ in range(_MAX_HALVINGS):
        boxes, levels = _levels(boxes, volume)
        lengths = _lengths(boxes)
        size = lengths.max(axis=1)
        gentle = (best_height(levels[:, 0])[1] > effort.evenness) & (size < effort.largest_box)
        cutting = bernstein.bounds(levels, shape.dimension)[1] > 0
        # The rims of a thin slice are the hardest part, and get the smallest boxes.
        small_enough = np.where(
            cutting.sum(axis=1) == 3, size < smallest / 2, gentle | (size < smallest)
        )
        done = small_enough | ~cutting[:, 0]
        ready.append(boxes[np.flatnonzero(done)])
        ready_levels.append(levels[done])
        budget -= len(done)
        if done.all() or budget < 0:
            break
        boxes = _halve(boxes[np.flatnonzero(~done)], lengths[~done].argmax(axis=1))
    if not done.all():
        raise InputError("an element in the control volume is too distorted to be integrated")

    boxes, levels = _join(ready), np.concatenate(ready_levels)
    # In small boxes the circle is nearly straight, and a rule of lower degree does as well.
    curved = _lengths(boxes).max(initial=0) > effort.largest_box / 4
    degree = max(2 * shape.order, 4) + effort.extra_degree - (0 if curved else 2)
    for first in range(0, len(levels), _BATCH):
        rows = slice(first, first + _BATCH)
        box, points, weights = negative_part(levels[rows], degree)
        some = boxes[rows]
        xi, stretch = _collapse(shape.family, some.corner[box] + some.sides[box] * points)
        yield some.cell[box], xi, weights * stretch * some.sides.prod(axis=1)[box]


def _levels(boxes: _Boxes, volume: ControlVolume) -> tuple[_Boxes, Floats]:
    """The boxes that may reach the volume, with polynomials that are negative inside it."""
    dimension, order = volume.dimension, boxes.net.shape[-1] - 1
    least, most = bernstein.bounds(boxes.net, dimension)
    reach = volume.half_widths / volume.outer_radius
    boxes = boxes[np.flatnonzero(np.all((least < reach) & (most > -reach), axis=1))]

    grid = bernstein.basis(order, bernstein.nodes(2 * order))
    position = bernstein.transform(boxes.net, grid, dimension)
    values = [position[:, 0] ** 2 + position[:, 1] ** 2 - 1]
    if dimension == 3 and np.isfinite(reach[2]):
        values += [position[:, 2] - reach[2], -position[:, 2] - reach[2]]
    levels = bernstein.fit(np.stack(values, axis=1), dimension)

    least, most = bernstein.bounds(levels, dimension)
    # A slight overlap is ignored, but must be slight beside the volume too, which a box may dwarf.
    depth = np.array([1 - (volume.offset / volume.outer_radius) ** 2, reach[-1], reach[-1]])
    graze = _EFFORT[dimension].graze * np.minimum(most - least, depth[: len(values)])
    levels[most <= graze] = -1
    reaching = np.flatnonzero(np.all(least < -graze, axis=1))
    return boxes[reaching], levels[reaching]


def _lengths(boxes: _Boxes) -> Floats:
    """How long each box is along each of its axes, seen along the front."""
    dimension, order = boxes.sides.shape[1], boxes.net.shape[-1] - 1
    steps = (np.diff(boxes.net[:, :2], axis=2 + axis) for axis in range(dimension))
    longest = [bernstein.bounds(np.hypot(step[:, 0], step[:, 1]), dimension)[1] for step in steps]
    return np.asarray(order * np.stack(longest, axis=1))


def _halve(boxes: _Boxes, axes: Ints) -> _Boxes:
    halves = []
    for axis in np.unique(axes):
        some = boxes[np.flatnonzero(axes == axis)]
        step = some.sides * (np.arange(some.sides.shape[1]) == axis) / 2
        lower, upper = bernstein.halves(some.net, 2 + axis)
        halves.append(_Boxes(some.cell, some.corner, some.sides - step, lower))
        halves.append(_Boxes(some.cell, some.corner + step, some.sides - step, upper))
    return _join(halves)


def _join(groups: list[_Boxes]) -> _Boxes:
    columns = zip(*((b.cell, b.corner, b.sides, b.net) for b in groups), strict=True)
    return _Boxes(*map(np.concatenate, columns))


def _collapse(family: str, cube: Floats) -> tuple[Floats, Floats]:
    """Duffy's map from the unit cube to the reference cell, and its Jacobian."""
    xi, stretch = cube.copy(), np.ones(cube.shape[:-1])
    for axis in range(1, _SIMPLEX_AXES[family]):
        xi[..., :axis] *= 1 - cube[..., axis, None]
        stretch *= (1 - cube[..., axis]) ** axis
    return xi, stretch


@cache
def _control_net(shape: Shape) -> Floats:
    """The Bernstein coefficients of each shape function on the unit cube."""
    axes = [bernstein.nodes(shape.order)] * shape.dimension
    xi, _ = _collapse(shape.family, np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1))
    return bernstein.fit(np.moveaxis(shape.values(xi), -1, 0), shape.dimension)
