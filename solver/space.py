"""The nodes of a given order on a mesh, with its arcs made true."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..common.arrays import Floats, Ints
from ..meshing.mesh import Mesh, ahead, arc_points
from .field import Block
from .shapes import EDGES, Shape, lagrange


@dataclass(frozen=True, eq=False)
class Space:
    """Isoparametric elements. Vertices come first, then edges, and from `shared` on cells."""

    mesh: Mesh
    block: Block
    points: Floats
    shared: int

    def edge_nodes(self, boundary: str) -> Ints:
        """The nodes of each edge of a named boundary, in the order of a Lagrange line."""
        order = self.block.shape.order
        if boundary not in self.mesh.boundaries:
            return np.empty((0, order + 1), dtype=np.int64)
        _, cells, sides = self.mesh.find_edges(self.mesh.boundaries[boundary])
        return self.block.cells[cells[:, None], side_nodes(self.block.shape)[sides]]

    def boundary_nodes(self, boundary: str) -> Ints:
        return np.unique(self.edge_nodes(boundary))

    def joint_nodes(self, joints: Ints) -> tuple[Ints, Ints]:
        """The first node of each vertex or edge, and how many it has; edges follow vertices."""
        vertices, between = len(self.mesh.vertices), self.block.shape.order - 1
        edge = joints >= vertices
        first = np.where(edge, vertices + (joints - vertices) * between, joints)
        return first, np.where(edge, between, 1)


def build_space(mesh: Mesh, order: int) -> Space:
    shape = lagrange(mesh.family, order)
    cells = _number_nodes(mesh, shape)
    points = np.empty((cells.max() + 1, 2))
    points[cells] = _place_nodes(mesh, shape)
    interior = len(shape.nodes) - order * mesh.cells.shape[1]
    return Space(mesh, Block(shape, cells), points, len(points) - interior * len(cells))


@cache
def side_nodes(shape: Shape) -> Ints:
    """For each side of a cell: its two corners, then the nodes between them."""
    corners = np.array(EDGES[shape.family])
    between = np.arange(len(corners), len(corners) * shape.order)
    return np.hstack([corners, between.reshape(len(corners), shape.order - 1)])


def _number_nodes(mesh: Mesh, shape: Shape) -> Ints:
    count, between = len(mesh.cells), shape.order - 1
    # Two neighbours run along their common edge in opposite directions.
    forwards, steps = mesh.cells < ahead(mesh.cells), np.arange(between)
    along = np.where(forwards[..., None], steps, steps[::-1])
    on_edges = len(mesh.vertices) + between * mesh.cell_edges[..., None] + along
    shared = len(mesh.vertices) + between * (mesh.cell_edges.max() + 1)
    inside = shared + np.arange(count * (len(shape.nodes) - shape.order * mesh.cells.shape[1]))
    return np.hstack([mesh.cells, on_edges.reshape(count, -1), inside.reshape(count, -1)])


def _place_nodes(mesh: Mesh, shape: Shape) -> Floats:
    """Node positions (cells, nodes, 2): the straight cell, plus each arc's blended bulge."""
    linear, along, weight = _blending(shape)
    corners = mesh.vertices[mesh.cells]
    nodes: Floats = corners[:, :1] + linear @ (corners - corners[:, :1])
    rows, cells, sides = mesh.find_edges(mesh.arcs)
    start, end = corners[cells, sides], ahead(corners)[cells, sides]
    chord = start[:, None] + along[sides, :, None] * (end - start)[:, None]
    bulge = weight[sides, :, None] * (
        arc_points(start, end, mesh.centres[rows], along[sides]) - chord
    )
    for side in range(len(along)):
        nodes[cells[sides == side]] += bulge[sides == side]
    return nodes


@cache
def _blending(shape: Shape) -> tuple[Floats, Floats, Floats]:
    """Each node's share of each corner; and for each side, whose bulge it takes, and how much."""
    linear = lagrange(shape.family, 1).values(shape.nodes)
    a, b = linear.T[np.array(EDGES[shape.family]).T]
    moves = np.minimum(a, b) > 1e-12  # only nodes off the cell's other sides
    a, b = np.where(moves, [a, b], 0.5)
    if shape.family == "triangle":  # Szabó's blend is smooth at the opposite corner
        along = (1 + b - a) / 2
        return linear, along, moves * a * b / (along * (1 - along))
    return linear, b / (a + b), moves * (a + b)
