"""The linear system, with the nodes inside cells eliminated cell by cell."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..common.arrays import Floats, Ints
from .assembly import curved_matrices
from .cholesky import eliminate, factorise_cells
from .material import Material
from .polishing import polished
from .space import Space
from .straight_cells import straight_matrices

_BATCH_ENTRIES = 200_000  # element matrices are made in batches that fit the processor's cache


@dataclass(frozen=True, eq=False)
class System:
    """K for the nodes that cells share; unknown `node * components + i` is u_i at that node.

    Each cell has its matrix for the unknowns on its `rim` in `elements`. Its `interior` unknowns
    follow from those by the `root` and the `coupling` that `eliminate` gives. In a body of
    revolution, `swelling` has the forces that move the whole rim outwards by 1.
    """

    space: Space
    material: Material
    rim: Ints
    interior: Ints
    elements: Floats
    root: Floats
    coupling: Floats
    swelling: Floats

    @cached_property
    def stiffness(self) -> Any:
        """The sum of the `elements`, as SciPy's sparse matrix. Solving has no need of it."""
        from scipy import sparse

        rim, size = self.rim.astype(np.int32), self.space.shared * self.material.components
        rows, columns = rim.repeat(rim.shape[1], axis=1), np.tile(rim, rim.shape[1])
        entries = (self.elements.ravel(), (rows.ravel(), columns.ravel()))
        return sparse.csr_matrix(entries, shape=(size, size))

    def inverse(self, fixed: Ints) -> Callable[[Floats], Floats]:
        """Factorise once; the result turns forces on all unknowns into their displacements."""
        size = self.space.shared * self.material.components
        factor = factorise_cells(self.space, self.rim, self.elements, fixed)
        solve = polished(factor, self._internal_forces)

        def displace(load: Floats) -> Floats:
            inside = self.root @ load[self.interior, None]
            shared = solve(load[:size] - self._gather(inside.mT @ self.coupling))
            moved = self.root.mT @ (inside - self.coupling @ shared[self.rim, None])
            displacement = np.empty_like(load)
            displacement[:size], displacement[self.interior] = shared, moved[..., 0]
            return displacement

        return displace

    def _gather(self, on_rims: Floats) -> Floats:
        return np.asarray(np.bincount(self.rim.ravel(), on_rims.ravel()), dtype=float)

    def _internal_forces(self, shared: Floats) -> Floats:
        """K u without each cell's rigid motion, and so in balance.

        Beyond a thin ligament that motion dwarfs the strain, and K's round-off turns it into force.
        """
        moved = self._less_rigid(shared[self.rim, None])
        forces = np.zeros_like(moved)
        if (outward := self.material.kinematics.outward) is not None:
            # To a tiny cell at a shaft's notch, a step outwards is all but rigid too.
            step = moved[:, outward, None].copy()
            moved[:, outward :: self.material.components] -= step
            forces += step * self.swelling
        return self._gather(self._less_rigid(forces + self.elements @ moved))

    def _less_rigid(self, on_rims: Floats) -> Floats:
        return on_rims - self._rigid_modes.mT @ (self._rigid_modes @ on_rims)

    @cached_property
    def _rigid_modes(self) -> Floats:
        """Of each cell's rim, as (cells, modes, unknowns); orthonormal about its middle."""
        components = self.material.components
        points = self.space.points[self.rim[:, ::components] // components]
        # A local origin keeps a tiny cell's digits; a shaft's axis stays where it is.
        points = points - points[:, :1] * (not self.material.revolved, 1)
        modes = self.material.kinematics.rigid_modes(points, points.mean(axis=1, keepdims=True))
        modes = modes.reshape(len(modes), *self.rim.shape).swapaxes(0, 1)
        return np.asarray(modes / np.linalg.norm(modes, axis=2, keepdims=True))


def assemble(space: Space, material: Material) -> System:
    shape, cells, components = space.block.shape, space.block.cells, material.components
    unknowns = (cells[..., None] * components + np.arange(components)).reshape(len(cells), -1)
    n, total = shape.order * space.mesh.cells.shape[1] * components, unknowns.shape[1]
    elements = np.empty((len(cells), n, n))
    coupling = np.empty((len(cells), total - n, n))
    root = np.empty((len(cells), total - n, total - n))
    swelling = np.empty((len(cells), total, 1))
    for batch, stiffness, forces in _batches(space, material):
        swelling[batch, :, 0] = forces
        root[batch], coupling[batch], elements[batch] = eliminate(stiffness, total - n)
    swelling = swelling[:, -n:] - coupling.mT @ (root @ swelling[:, :-n])
    rim, interior = unknowns[:, :n].copy(), unknowns[:, n:].copy()
    return System(space, material, rim, interior, elements, root, coupling, swelling)


def _batches(space: Space, material: Material) -> Iterator[tuple[Ints, Floats, Floats]]:
    """The numbers of some cells, their stiffness matrices, and their forces of swelling."""
    shape, cells, mesh = space.block.shape, space.block.cells, space.mesh
    most = max(1, _BATCH_ENTRIES // (cells.shape[1] * material.components) ** 2)
    straight = np.full(len(cells), mesh.family == "triangle")
    straight[mesh.find_edges(mesh.arcs)[1]] = False
    for chosen, matrices, nodes in (
        (np.flatnonzero(straight), straight_matrices, cells[:, :3]),
        (np.flatnonzero(~straight), curved_matrices, cells),
    ):
        for start in range(0, len(chosen), most):
            batch = chosen[start : start + most]
            yield batch, *matrices(shape, space.points[nodes[batch]], material)
