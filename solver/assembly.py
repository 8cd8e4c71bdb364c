"""Element stiffness matrices and end loads, as batched matrix products."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..analytic.arrays import Floats
from ..analytic.errors import SolveError
from .field import invert, reference_gradient
from .material import Material
from .quadrature import quadrature
from .shapes import Shape, lagrange
from .space import Space


def element_stiffness(shape: Shape, nodes: Floats, material: Material) -> Floats:
    """K = ∫ Bᵀ D B dV for cells with these node positions (cells, nodes, 2).

    Unknowns run node by node. An inverted element is refused: its |det J| would look sound.
    """
    table, weights = _reference_table(shape)
    jacobian, inverse = invert(reference_gradient(table[:, :2], nodes))
    if jacobian.min() <= 0:
        x, y = nodes[jacobian.min(axis=1).argmin()].mean(axis=0)
        raise SolveError(f"the curved element at ({x:g}, {y:g}) is inverted: use a finer mesh")
    volume = jacobian * weights
    if material.revolved:
        radius = nodes[..., 0] @ table[:, 2].T
        volume *= 2 * np.pi * radius
        chain = np.zeros((*volume.shape, 3, 3))
        chain[..., :2, :2], chain[..., 2, 2] = inverse, 1 / radius
    else:
        chain, table = inverse, table[:, :2]
    # With D = L Lᵀ the integrand is a square, (√dV Lᵀ B)ᵀ (√dV Lᵀ B).
    root = np.tensordot(np.linalg.cholesky(material.stiffness).T, material.strain_operator, 1)
    strains, components, derivatives = root.shape
    factors = np.einsum(
        "sik,cqkr->qcsir", root, chain * np.sqrt(volume)[..., None, None], optimize=True
    )
    by_unknown = np.einsum("qrn,ij->qirnj", table, np.eye(components))
    points, unknowns = len(weights), components * len(shape.nodes)
    b = np.empty((len(nodes), points, strains, unknowns))
    np.matmul(
        factors.reshape(points, len(nodes), strains, -1).swapaxes(0, 1),
        by_unknown.reshape(points, components * derivatives, unknowns),
        out=b,
    )
    b = b.reshape(len(nodes), -1, unknowns)
    return b.swapaxes(1, 2) @ b


@cache
def _reference_table(shape: Shape) -> tuple[Floats, Floats]:
    """∂N/∂ξ, ∂N/∂η and N at the quadrature points, as (points, 3, nodes), and the weights."""
    xi, weights = quadrature(shape.family, 2 * shape.order)
    return np.concatenate([shape.gradients(xi), shape.values(xi)[:, None]], axis=1), weights


def boundary_load(
    space: Space, boundary: str, traction: Callable[[Floats], Floats], revolved: bool
) -> Floats:
    """f = ∫ N t dA as (nodes, components); `traction` maps points (..., 2) to (..., components)."""
    line = lagrange("line", space.block.shape.order)
    xi, weights = quadrature("line", 2 * line.order + 2)
    edges = space.edge_nodes(boundary)
    nodes, values = space.points[edges], line.values(xi)
    position = values @ nodes
    area = weights * np.linalg.norm(reference_gradient(line.gradients(xi), nodes), axis=(2, 3))
    if revolved:
        area *= 2 * np.pi * position[..., 0]
    forces = values.T @ (traction(position) * area[..., None])
    load = np.zeros((len(space.points), forces.shape[-1]))
    np.add.at(load, edges, forces)
    return load
