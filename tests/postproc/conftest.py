"""Block meshes of every standard element, carrying fields that are known in closed form."""

from itertools import permutations, product

import numpy as np
import pytest

from notchbench.postproc.elements import NODE_COUNTS, standard_shape
from notchbench.solver.field import Block, Field
from notchbench.solver.material import Material


def _pieces(family):
    """Affine maps (origin, edges) from a reference cell to the pieces of a unit square or cube."""
    dimension = 2 if family in ("triangle", "quad") else 3
    origin, axes = np.zeros(dimension), np.eye(dimension)
    if family == "tetra":
        return [(origin, np.cumsum(axes[list(path)], axis=0)) for path in permutations(range(3))]
    if family in ("triangle", "wedge"):
        flip = np.array([-1.0, -1.0, 1.0][:dimension])
        return [(origin, axes), ((1 - flip) / 2, np.diag(flip))]
    return [(origin, axes)]


def _block_field(shape, divisions, displace, warp=lambda x: x, state="plane-strain"):
    """A field on the warped box [-1, 1]ⁿ, with E = 1 and ν = 0.3."""
    cell = np.array([origin + shape.nodes @ edges for origin, edges in _pieces(shape.family)])
    corners = np.array(list(product(range(divisions), repeat=shape.dimension)))
    nodes = ((corners[:, None, None] + cell) * 2 / divisions - 1).reshape(-1, shape.dimension)
    _, first, cells = np.unique(nodes.round(9), axis=0, return_index=True, return_inverse=True)
    points = warp(nodes[first])
    material = Material(1.0, 0.3, state if shape.dimension == 2 else "solid")
    block = Block(shape, cells.reshape(-1, len(shape.nodes)))
    return Field(points, (block,), displace(points), material)


@pytest.fixture(scope="session")
def block_field():
    return _block_field


@pytest.fixture(
    params=[(family, count) for family, counts in NODE_COUNTS.items() for count in counts],
    ids=lambda pair: f"{pair[0]}{pair[1]}",
)
def any_shape(request):
    return standard_shape(*request.param)
