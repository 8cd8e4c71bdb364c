"""A displacement field on isoparametric elements: ours, or another solver's."""

from dataclasses import dataclass

import numpy as np

from ..common.arrays import Floats, Ints
from .material import Material
from .shapes import Shape


@dataclass(frozen=True, eq=False)
class Block:
    """Elements of one shape; `cells` is (elements, nodes), in the shape's node order."""

    shape: Shape
    cells: Ints


@dataclass(frozen=True, eq=False)
class Samples:
    """A field at some points of some elements; every array starts (elements, points).

    `jacobian` is the signed determinant. `density` is the measure per unit of reference cell:
    |det J|, times 2πx in a body of revolution.
    """

    position: Floats
    jacobian: Floats
    density: Floats
    strain: Floats
    stress: Floats

    @property
    def sed(self) -> Floats:
        """Strain energy density, W = σ·ε / 2."""
        sed: Floats = np.einsum("...s,...s->...", self.stress, self.strain) / 2
        return sed


@dataclass(frozen=True, eq=False)
class Field:
    """`points` is (nodes, dimension), and `displacement` (nodes, material.components)."""

    points: Floats
    blocks: tuple[Block, ...]
    displacement: Floats
    material: Material

    def sample(self, block: Block, cells: Ints, xi: Floats) -> Samples:
        """The field in the elements numbered `cells` of a block, at reference points `xi`.

        `xi` is (points, dimension) for all those elements, or (elements, points, dimension).
        """
        nodes = block.cells[cells]
        values, gradients = block.shape.table(xi)
        coordinates, displacement = self.points[nodes], self.displacement[nodes]
        position = _interpolate(values, coordinates)
        jacobian, inverse = invert(reference_gradient(gradients, coordinates))
        along = np.moveaxis(reference_gradient(gradients, displacement), (2, 3), (0, 1))
        # ∂u_i/∂x_k as (k, i, elements, points): NumPy is slow along a short last axis.
        operator = self.material.strain_operator.mT
        slopes = np.empty((*operator.shape[1:], *jacobian.shape))
        np.einsum("eqkr,rieq->kieq", inverse, along, out=slopes[: len(along)])
        density = np.abs(jacobian)
        if self.material.revolved:
            radius = position[..., 0]
            on_axis = np.abs(radius) <= 1e-12 * np.abs(coordinates[..., 0]).max(1, keepdims=True)
            moved = np.moveaxis(_interpolate(values, displacement), -1, 0)
            slopes[2] = slopes[0]  # on the axis, u / x tends to ∂u/∂x
            np.divide(moved, radius, out=slopes[2], where=~on_axis)
            density = density * self.material.kinematics.weight(radius)
        strain = np.tensordot(operator, slopes, 2)
        stress = np.tensordot(self.material.stiffness, strain, 1)
        return Samples(
            position, jacobian, density, strain.transpose(1, 2, 0), stress.transpose(1, 2, 0)
        )


def _interpolate(values: Floats, nodal: Floats) -> Floats:
    """Nodal values (elements, nodes, i) at some points, as (elements, points, i)."""
    if values.ndim == 2:
        return (nodal.transpose(2, 0, 1).copy() @ values.T).transpose(1, 2, 0)
    return values @ nodal


def reference_gradient(gradients: Floats, nodal: Floats) -> Floats:
    """∂v_i/∂ξ_k as (elements, points, k, i), from nodal values (elements, nodes, i)."""
    # Differences keep the digits of an element that is tiny beside its distance from the origin.
    relative = nodal - nodal[:, :1]
    if gradients.ndim == 3:  # points that all elements share make it one matrix product
        slopes = relative.transpose(2, 0, 1).copy() @ gradients.transpose(1, 2, 0)[:, None]
        return slopes.transpose(2, 3, 0, 1)
    return gradients @ relative[:, None]


def invert(matrices: Floats) -> tuple[Floats, Floats]:
    """Determinants and inverses of 2×2 or 3×3 matrices; a singular one gets a zero inverse."""
    if matrices.shape[-1] == 2:
        a, b, c, d = (matrices[..., i, j] for i in range(2) for j in range(2))
        adjugate = np.array([[d, -b], [-c, a]]).transpose(*range(2, a.ndim + 2), 0, 1)
        determinant = a * d - b * c
    else:
        a, b, c = (matrices[..., i, :] for i in range(3))
        adjugate = np.stack([np.cross(b, c), np.cross(c, a), np.cross(a, b)], axis=-1)
        determinant = np.einsum("...i,...i->...", a, adjugate[..., 0])
    scale = np.divide(1, determinant, out=np.zeros_like(determinant), where=determinant != 0)
    return determinant, adjugate * scale[..., None, None]
