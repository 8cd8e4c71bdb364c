"""The linear system, with the nodes inside cells eliminated cell by cell."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu

from ..analytic.arrays import Floats, Ints
from ..analytic.errors import SolveError
from .assembly import element_stiffness
from .field import Field
from .material import Material
from .space import Space

_BATCH_ENTRIES = 100_000  # element matrices are made in batches that fit the processor's cache


@dataclass(frozen=True, eq=False)
class System:
    """K for the nodes that cells share; unknown `node * components + i` is u_i at that node.

    Each cell has its `rim` nodes, its matrix for them in `elements`, and in `recovery` the
    matrix that gives its interior unknowns from theirs.
    """

    space: Space
    material: Material
    rim: Ints
    elements: Floats
    recovery: Floats

    @cached_property
    def stiffness(self) -> sparse.csr_matrix:
        unknowns, size = (
            self._unknowns.astype(np.int32),
            self.space.shared * self.material.components,
        )
        n = unknowns.shape[1]
        rows, columns = unknowns.repeat(n, axis=1).ravel(), np.tile(unknowns, n).ravel()
        return sparse.csr_matrix((self.elements.ravel(), (rows, columns)), shape=(size, size))

    def solve(self, load: Floats, fixed: Ints) -> Field:
        """Solve for nodal forces (nodes, components), with the unknowns `fixed` held at zero."""
        forces = load.ravel()[: self.stiffness.shape[0]]
        matrix, right, zeros, free = skfem.condense(self.stiffness, forces, D=np.unique(fixed))
        inverse = factorise(matrix)
        solution = skfem.solve(matrix, right, zeros, free, solver=lambda _, right: inverse(right))
        solution[free] += inverse((forces - self._internal_forces(solution))[free])
        return self._field(solution)

    @cached_property
    def _unknowns(self) -> Ints:
        components = self.material.components
        return (self.rim[..., None] * components + np.arange(components)).reshape(len(self.rim), -1)

    def _internal_forces(self, solution: Floats) -> Floats:
        """K u without each cell's rigid motion, for one step of iterative refinement.

        Beyond a thin ligament that motion dwarfs the strain, and K's round-off turns it into force.
        """
        u = solution[self._unknowns].reshape(*self.rim.shape, -1)
        points = self.space.points[self.rim]
        if self.material.state == "torsion":  # a twist about the axis
            u -= points[..., :1] * (u.sum(axis=1) / points[..., :1].sum(axis=1))[:, None]
        elif self.material.revolved:  # a shift along it
            u[..., 1] -= u[:, :1, 1]
        else:
            u = u - u[:, :1]
            if self.material.components == 2:
                turn = (points - points[:, :1])[..., ::-1] * (-1, 1)
                angle = np.sum(u * turn, axis=(1, 2)) / np.sum(turn**2, axis=(1, 2))
                u -= angle[:, None, None] * turn
        forces = self.elements @ u.reshape(len(u), -1, 1)
        return np.asarray(np.bincount(self._unknowns.ravel(), forces.ravel()), dtype=float)

    def _field(self, solution: Floats) -> Field:
        block, components = self.space.block, self.material.components
        displacement = np.empty((len(self.space.points), components))
        displacement[: self.space.shared] = solution.reshape(-1, components)
        interior = block.cells[:, self.rim.shape[1] :]
        inside = self.recovery @ solution[self._unknowns][..., None]
        displacement[interior] = inside.reshape(*interior.shape, components)
        return Field(self.space.points, (block,), displacement, self.material)


def assemble(space: Space, material: Material) -> System:
    shape, cells, components = space.block.shape, space.block.cells, material.components
    rim = cells[:, : shape.order * space.mesh.cells.shape[1]]
    n, total = rim.shape[1] * components, cells.shape[1] * components
    elements = np.empty((len(cells), n, n))
    recovery = np.empty((len(cells), total - n, n))
    step = max(1, _BATCH_ENTRIES // total**2)
    for start in range(0, len(cells), step):
        batch = slice(start, start + step)
        k = element_stiffness(shape, space.points[cells[batch]], material)
        recovery[batch] = -np.linalg.solve(k[:, n:, n:], k[:, n:, :n])
        elements[batch] = k[:, :n, :n] + k[:, :n, n:] @ recovery[batch]
    return System(space, material, rim, elements, recovery)


def factorise(matrix: sparse.csr_matrix) -> Callable[[Floats], Floats]:
    """Factorise a symmetric positive definite matrix; the result solves for right-hand sides."""
    try:
        factor = splu(
            matrix.T,
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            relax=1,
            options={"SymmetricMode": True},
        )
    except (MemoryError, RuntimeError) as error:
        cause = str(error) or "not enough memory"
        raise SolveError(f"cannot solve for {matrix.shape[0]:,} unknowns: {cause}") from error
    solve: Callable[[Floats], Floats] = factor.solve
    return solve
