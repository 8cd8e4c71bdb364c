"""One of our fields on small straight triangles, which Matplotlib can draw."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay

from ..analytic.arrays import Floats, Ints
from ..solver.field import Field, Samples
from ..solver.shapes import CORNERS, EDGES


@dataclass(frozen=True, eq=False)
class Tessellation:
    """Samples (elements, points) of each element apart: stresses are not averaged between them.

    `triangles` (elements, triangles, 3) number the samples in flat order.
    """

    samples: Samples
    triangles: Ints


def tessellate(field: Field, cells: Ints, steps: int) -> Tessellation:
    """Cut each edge of these elements into `steps`."""
    (block,) = field.blocks
    grid = np.indices((steps + 1, steps + 1)).reshape(2, -1).T
    xi = (grid[grid.sum(axis=1) <= steps] if block.shape.family == "triangle" else grid) / steps
    first = len(xi) * np.arange(len(cells))[:, None, None]
    return Tessellation(
        field.sample(block, cells, xi),
        first + Delaunay(xi).simplices,
    )


def element_outlines(field: Field, cells: Ints, steps: int) -> Floats:
    """The curved outline of each of these elements, as (elements, points, 2)."""
    (block,) = field.blocks
    corners = np.array(CORNERS[block.shape.family], dtype=float)
    xi = [np.linspace(corners[a], corners[b], steps + 1) for a, b in EDGES[block.shape.family]]
    return block.shape.values(np.concatenate(xi)) @ field.points[block.cells[cells]]
