"""A specimen's displacement field by scikit-fem: its basis, its forms and its solve."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem
from skfem.helpers import dot

from ..common.arrays import Floats, Ints
from ..meshing.mesh import Mesh
from .balance import pinned_unknowns
from .field import Field
from .material import Material
from .problem import Problem
from .shapes import CORNERS
from .space import Space, build_space
from .superlu import factorise
from .threads import one_blas_thread

_Term = Callable[[Any, Any], Floats]
ELEMENTS = {
    ("triangle", 1): skfem.ElementTriP1,
    ("triangle", 2): skfem.ElementTriP2,
    ("triangle", 3): skfem.ElementTriP3,
    ("triangle", 4): skfem.ElementTriP4,
    ("quad", 1): skfem.ElementQuad1,
    ("quad", 2): skfem.ElementQuad2,
}


@one_blas_thread()
def solve_with_scikit_fem(problem: Problem, mesh: Mesh, order: int) -> list[Field]:
    """A field for each of the problem's `materials`, at an order that is among the `ELEMENTS`.

    The loaded sides must be straight, and the loads in balance, as those of a specimen are.
    """
    space = build_space(mesh, order)
    cells = _Cells(space)
    return [
        Field(space.points, (space.block,), cells.at_nodes(_solve(problem, each, cells)), each)
        for each in problem.materials
    ]


def _solve(problem: Problem, material: Material, cells: "_Cells") -> Floats:
    """The displacements at scikit-fem's nodes, as (nodes, components)."""
    kinematics, components = material.kinematics, material.components
    # scikit-fem's vector of one component has no unknowns on edges.
    element = skfem.ElementVector(cells.element, components) if components > 1 else cells.element
    basis = skfem.Basis(cells.curved, element, intorder=2 * cells.space.block.shape.order + 1)

    operator = kinematics.operator.mT.reshape(len(kinematics.strains), -1)

    @_once_each
    def strain(u: Any, w: Any) -> Floats:
        terms = [*np.moveaxis(u.grad, -3, 0), *([u / w.x[0]] if kinematics.revolved else [])]
        return np.tensordot(operator, np.reshape(terms, (-1, *w.x[0].shape)), 1)

    @_once_each
    def stress(u: Any, w: Any) -> Floats:
        """Times the circumference, in a shaft."""
        return np.tensordot(material.stiffness, strain(u, w), 1) * kinematics.weight(w.x[0])

    def internal_work(u: Any, v: Any, w: Any) -> Any:
        return dot(stress(u, w), strain(v, w))

    def external_work(v: Any, w: Any) -> Any:
        return dot(w.traction, np.reshape(v, w.traction.shape)) * kinematics.weight(w.x[0])

    stiffness, forces = skfem.BilinearForm(internal_work).assemble(basis), basis.zeros()
    for name, traction in problem.tractions(material.state):
        side = skfem.FacetBasis(cells.straight, element, facets=cells.facets(name))
        (x, y), (nx, ny) = side.global_coordinates(), side.normals
        applied = np.moveaxis(traction(x + 1j * y, nx + 1j * ny), -1, 0)
        forces += skfem.LinearForm(external_work).assemble(side, traction=applied)

    held = [
        basis.get_dofs(cells.facets(name)).all(element.dofnames[component])
        for name, component in problem.held(material)
    ]
    fixed = np.unique(np.concatenate([pinned_unknowns(problem, material, cells.space.mesh), *held]))
    solution = skfem.solve(*skfem.condense(stiffness, forces, D=fixed), solver=_symmetric_solver)
    return np.asarray(solution).reshape(-1, components)


def _once_each(of_function: _Term) -> _Term:
    """A form sees every pair of basis functions; this works each one out only once."""
    known: dict[int, tuple[Any, Floats]] = {}  # keeping the function stops its id being reused

    def remembered(u: Any, w: Any) -> Floats:
        if id(u) not in known:
            known[id(u)] = u, of_function(u, w)
        return known[id(u)][1]

    return remembered


def _symmetric_solver(matrix: Any, forces: Floats) -> Floats:
    return factorise(matrix)(forces)


class _Cells:
    """A space's cells for scikit-fem, which sorts a triangle's corners and spaces nodes evenly."""

    def __init__(self, space: Space) -> None:
        mesh, shape = space.mesh, space.block.shape
        self.space, self.element = space, ELEMENTS[mesh.family, shape.order]()
        straight_type = skfem.MeshTri if mesh.family == "triangle" else skfem.MeshQuad
        self.straight = straight_type(mesh.vertices.T.copy(), mesh.cells.T.copy())
        self._nodes = skfem.assembly.Dofs(self.straight, self.element).element_dofs.T
        # For each way that corners are reordered: its cells, and our nodal values -> its own.
        moved = (self.straight.t.T[:, :, None] == mesh.cells[:, None, :]).argmax(axis=2)
        orderings, which = np.unique(moved, axis=0, return_inverse=True)
        linear = straight_type.elem()
        weights = np.array(
            [linear.lbasis(self.element.doflocs.T, k)[0] for k in range(len(moved.T))]
        )
        self._tables = [
            (
                which.ravel() == row,
                shape.values(weights.T @ np.array(CORNERS[mesh.family])[corners]),
            )
            for row, corners in enumerate(orderings)
        ]
        points = np.empty((self._nodes.max() + 1, 2))
        for chosen, table in self._tables:
            points[self._nodes[chosen]] = table @ space.points[space.block.cells[chosen]]
        members = {"elem": type(self.element), "affine": False}
        annotations = {"__annotations__": dict.fromkeys(members, Any)}
        plain: type = type("Curved", (straight_type,), members | annotations)
        curved_type: type = dataclass(repr=False)(plain)
        self.curved = curved_type(points.T.copy(), self.straight.t)

    def facets(self, boundary: str) -> Ints:
        ends, wanted = self.straight.facets.astype(np.int64), self.space.mesh.boundaries[boundary]
        count = len(self.space.mesh.vertices)
        return np.flatnonzero(np.isin(np.sort(ends.T) @ [count, 1], np.sort(wanted) @ [count, 1]))

    def at_nodes(self, values: Floats) -> Floats:
        """From scikit-fem's nodes to ours."""
        ours = np.empty((len(self.space.points), values.shape[1]))
        for chosen, table in self._tables:
            ours[self.space.block.cells[chosen]] = (
                np.linalg.inv(table) @ values[self._nodes[chosen]]
            )
        return ours
