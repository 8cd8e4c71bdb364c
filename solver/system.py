"""The linear system, with the nodes inside cells eliminated cell by cell."""

from dataclasses import dataclass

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

    `recovery` (cells, interior unknowns, shared unknowns) gives back the eliminated ones.
    """

    space: Space
    material: Material
    stiffness: sparse.csr_matrix
    recovery: Floats

    def field(self, shared: Floats) -> Field:
        """The whole field, from the solution for the shared unknowns."""
        block, components = self.space.block, self.material.components
        displacement = np.empty((len(self.space.points), components))
        displacement[: self.space.shared] = shared.reshape(-1, components)
        rim, interior = np.hsplit(block.cells, [self.recovery.shape[2] // components])
        inside = self.recovery @ displacement[rim].reshape(len(rim), -1, 1)
        displacement[interior] = inside.reshape(*interior.shape, components)
        return Field(self.space.points, (block,), displacement, self.material)

    def solve(self, load: Floats, fixed: Ints, prescribed: Floats | None = None) -> Field:
        """Solve for nodal forces (nodes, components), with the unknowns `fixed` held.

        They are held at zero, or at their values in `prescribed` (nodes, components).
        """
        size = self.stiffness.shape[0]
        known = np.zeros(size) if prescribed is None else prescribed.ravel()[:size]
        reduced = skfem.condense(self.stiffness, load.ravel()[:size], x=known, D=np.unique(fixed))
        return self.field(skfem.solve(*reduced, solver=solve_definite))


def assemble(space: Space, material: Material) -> System:
    shape, cells, components = space.block.shape, space.block.cells, material.components
    rim = cells[:, : shape.order * space.mesh.cells.shape[1]]
    n, total = rim.shape[1] * components, cells.shape[1] * components
    condensed = np.empty((len(cells), n, n))
    recovery = np.empty((len(cells), total - n, n))
    step = max(1, _BATCH_ENTRIES // total**2)
    for start in range(0, len(cells), step):
        batch = slice(start, start + step)
        k = element_stiffness(shape, space.points[cells[batch]], material)
        recovery[batch] = -np.linalg.solve(k[:, n:, n:], k[:, n:, :n])
        condensed[batch] = k[:, :n, :n] + k[:, :n, n:] @ recovery[batch]
    unknowns = (rim[..., None] * components + np.arange(components)).reshape(-1, n).astype(np.int32)
    rows, columns = unknowns.repeat(n, axis=1).ravel(), np.tile(unknowns, n).ravel()
    size = space.shared * components
    stiffness = sparse.csr_matrix((condensed.ravel(), (rows, columns)), shape=(size, size))
    return System(space, material, stiffness, recovery)


def solve_definite(matrix: sparse.csr_matrix, right: Floats) -> Floats:
    """Solve a symmetric positive definite system, for one right-hand side or several."""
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
        raise SolveError(f"cannot solve for {len(right):,} unknowns: {cause}") from error
    solution: Floats = factor.solve(right)
    return solution
