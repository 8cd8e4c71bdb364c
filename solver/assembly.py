"""Element stiffness matrices and loads on sides, as batched matrix products."""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from ..common.arrays import Floats
from ..common.errors import SolveError
from .field import invert, reference_gradient
from .kinematics import OVER_R, Kinematics
from .material import Material
from .quadrature import quadrature
from .shapes import CORNERS, Shape, lagrange
from .space import Space
from .tractions import Traction


def chain_rule(shape: Shape, nodes: Floats, revolved: bool) -> Floats:
    """√dV times the matrix that turns ∂/∂ξ, ∂/∂η into ∂/∂x, ∂/∂y, at each quadrature point.

    In a body of revolution a third row and column turn a value into value / x. `nodes` is
    (cells, nodes, 2). An inverted element is refused: its |det J| would look sound.
    """
    table, weights = _reference_table(shape), _quadrature(shape)[1]
    jacobian, inverse = invert(reference_gradient(table[:, :2], nodes))
    if jacobian.min() <= 0:
        x, y = nodes[jacobian.min(axis=1).argmin()].mean(axis=0)
        raise SolveError(f"the curved element at ({x:g}, {y:g}) is inverted: use a finer mesh")
    volume, chain = jacobian * weights, inverse
    if revolved:
        radius = nodes[..., 0] @ table[:, 2].T
        volume *= 2 * np.pi * radius
        chain = np.zeros((*volume.shape, 3, 3))
        chain[..., :2, :2], chain[..., 2, 2] = inverse, 1 / radius
    return np.asarray(chain * np.sqrt(volume)[..., None, None])


def curved_matrices(shape: Shape, nodes: Floats, material: Material) -> tuple[Floats, Floats]:
    """K = ∫ Bᵀ D B dV for each cell, and its `_swelling_forces`; unknowns run node by node.

    The nodes inside the cell come first, ready to be eliminated, and those on its rim last.
    """
    chain = chain_rule(shape, nodes, material.revolved)
    # With D = L Lᵀ the integrand is a square, (√dV Lᵀ B)ᵀ (√dV Lᵀ B).
    cells, points = chain.shape[:2]
    root = _strain_table(shape, material)
    b = chain.reshape(cells, points, -1).swapaxes(0, 1)[:, None] @ root
    b = b.reshape(-1, cells, root.shape[-1])
    return b.transpose(1, 2, 0) @ b.transpose(1, 0, 2), _swelling_forces(shape, chain, material)


def _swelling_forces(shape: Shape, chain: Floats, material: Material) -> Floats:
    """K u for a unit step outwards in a body of revolution; otherwise zeros.

    It comes from the hoop strain itself. As a sum of K's columns it would be round-off in a cell
    that is tiny beside its radius.
    """
    operator, outward = material.strain_operator, material.kinematics.outward
    if outward is None:
        return np.zeros((len(chain), len(shape.nodes) * material.components))
    stress = np.tensordot(material.stiffness @ operator[:, outward, OVER_R], operator, 1)
    flux = chain.mT.reshape(-1, 3) @ stress.T
    flux = flux.reshape(len(chain), -1, 3, material.components) * chain[..., 2:, 2:]
    table = reference_rule(shape)[2].reshape(-1, len(shape.nodes))
    return np.asarray(table.T @ flux.reshape(len(chain), len(table), -1)).reshape(len(chain), -1)


def bulk_stiffness(space: Space, kinematics: Kinematics) -> Callable[[Floats], Floats]:
    """u → K_λ u = ∫ div u div v dV, with no matrix."""
    shape, cells, components = space.block.shape, space.block.cells, kinematics.components
    chain = chain_rule(shape, space.points[cells], kinematics.revolved)
    derivatives = chain.shape[-1]
    table = _reference_table(shape)[:, :derivatives].swapaxes(0, 1).reshape(-1, cells.shape[1])
    # √dV div u from the reference derivatives, as (components, cells, derivatives, points).
    divergence = np.tensordot(kinematics.normal, kinematics.operator, 1)
    weights = np.tensordot(divergence, chain, (1, 2)).swapaxes(2, 3).copy()
    unknowns = components * cells + np.arange(components)[:, None, None]

    def apply(displacement: Floats) -> Floats:
        slopes = (displacement[unknowns].reshape(-1, table.shape[1]) @ table.T).reshape(
            weights.shape
        )
        pressure = np.einsum("icrq,icrq->cq", weights, slopes)
        forces = (weights * pressure[:, None]).reshape(-1, len(table)) @ table
        return np.asarray(np.bincount(unknowns.ravel(), forces.ravel()), dtype=float)

    return apply


@lru_cache(maxsize=16)
def _strain_table(shape: Shape, material: Material) -> Floats:
    """Lᵀ B for each entry of the chain rule's matrix: (points, strains, entries, unknowns)."""
    root = np.tensordot(np.linalg.cholesky(material.stiffness).T, material.strain_operator, 1)
    strains, _, derivatives = root.shape
    table = reference_rule(shape)[2][:, :derivatives]
    spread = np.empty((len(table), strains, derivatives, *table.shape[1:], material.components))
    for i in range(material.components):
        spread[..., i] = root[:, i, :, None, None] * table[:, None, None]
    return spread.reshape(len(table), strains, derivatives**2, -1)


@cache
def reference_rule(shape: Shape) -> tuple[Floats, Floats, Floats]:
    """Quadrature points and weights, and the `_reference_table` with the rim's nodes last."""
    rim = shape.order * len(CORNERS[shape.family])
    return *_quadrature(shape), np.roll(_reference_table(shape), -rim, axis=2)


@cache
def _reference_table(shape: Shape) -> Floats:
    """∂N/∂ξ, ∂N/∂η and N at the quadrature points, as (points, 3, nodes)."""
    xi = _quadrature(shape)[0]
    return np.concatenate([shape.gradients(xi), shape.values(xi)[:, None]], axis=1)


def _quadrature(shape: Shape) -> tuple[Floats, Floats]:
    """One degree above a straight plane triangle's integrand, or exact for a parallelogram's."""
    return quadrature(
        shape.family, 2 * shape.order - (shape.family == "triangle" and shape.order > 4)
    )


def boundary_load(
    space: Space, boundary: str, traction: Traction, kinematics: Kinematics
) -> Floats:
    """f = ∫ N t dA on the sides of this name, as (nodes, components)."""
    line = lagrange("line", space.block.shape.order)
    xi, weights = quadrature("line", 2 * line.order + 2)
    edges = space.edge_nodes(boundary)
    nodes, (values, slopes) = space.points[edges], line.table(xi)
    position = np.asarray(values @ nodes @ (1, 1j), dtype=complex)
    tangent = np.asarray(reference_gradient(slopes, nodes)[:, :, 0] @ (1, 1j), dtype=complex)
    area = weights * np.abs(tangent) * kinematics.weight(position.real)
    forces = values.T @ (traction(position, -1j * tangent / np.abs(tangent)) * area[..., None])
    load = np.zeros((len(space.points), forces.shape[-1]))
    np.add.at(load, edges, forces)
    return load


def node_areas(space: Space, boundary: str, kinematics: Kinematics) -> Floats:
    """The share of those sides' area that each node carries."""
    return boundary_load(space, boundary, lambda at, _: np.ones((*at.shape, 1)), kinematics)[:, 0]
