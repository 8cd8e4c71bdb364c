"""A problem's displacement field on a mesh, by our own kernel for high orders."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ..common.arrays import Floats, Ints
from ..meshing.mesh import Mesh
from .assembly import boundary_load, bulk_stiffness, node_areas
from .balance import free_modes, pinned_unknowns, relieved
from .field import Field
from .kinematics import TO_MERIDIAN
from .material import Material
from .problem import Problem
from .shifted import Operator, ShiftedSystems
from .space import Space, build_space
from .system import assemble
from .threads import one_blas_thread
from .tractions import SideLoad

# Of a section's size. Iterations watch the whole body's energy, which hides a smaller feature.
_SMALLEST_SHARED = 1e-4


@one_blas_thread()
def solve_problem(problem: Problem, mesh: Mesh, order: int) -> list[Field]:
    """A field for each of the problem's `materials`; their cells keep the mesh's numbers."""
    space = build_space(mesh, order)
    return [Model(space, problem, each).field(problem, each) for each in problem.materials]


def together(fields: Sequence[Field], side: int = 1) -> Field:
    """The sum of a problem's fields. In a bent shaft, `side` −1 is the opposite meridian."""
    if len(fields) == 1 and fields[0].material.state != "bending":
        return fields[0]
    total = sum(
        field.displacement @ TO_MERIDIAN[state] * (side if state == "bending" else 1)
        for field in fields
        for state in [field.material.state]
    )
    material = replace(fields[0].material, state="meridian")
    return replace(fields[0], displacement=np.asarray(total), material=material)


class Model:
    """One factorisation, which serves any loads on the same supports, and any similar material."""

    def __init__(self, space: Space, problem: Problem, material: Material) -> None:
        self._space, self._material = space, material
        lengths = [*problem.section.curves.length, *(each.depth for each in space.mesh.circles)]
        self._shareable = bool(min(lengths) >= _SMALLEST_SHARED * problem.section.size)
        self._inverse = assemble(space, material).inverse(fixed_unknowns(space, problem, material))
        # Most models never need K_λ, so it is set up on first use.
        bulk = cache(lambda: bulk_stiffness(space, material.kinematics))
        self._bulk: Operator = lambda displacement: bulk()(displacement)
        self._last: tuple[tuple[SideLoad, ...], ShiftedSystems] | None = None

    def serves(self, material: Material) -> bool:
        """Whether iterating to this material is as exact as factorising it, and quicker."""
        stiffer = (1 + material.lame_ratio) / (1 + self._material.lame_ratio)
        mild = min(material.poisson, self._material.poisson) >= 0 and 0.4 < stiffer < 2.5
        return self._shareable and (not material.kinematics.normal.any() or stiffer == 1 or mild)

    def field(self, problem: Problem, material: Material) -> Field:
        """K = G (K_G + λ/G · K_λ), so a material only scales the solution and shifts λ/G."""
        space, base = self._space, self._material
        if self._last is None or self._last[0] != problem.loads:
            forces = nodal_forces(space, problem, material).ravel()
            self._last = problem.loads, ShiftedSystems(self._inverse, self._bulk, forces)
        shift = (material.lame_ratio - base.lame_ratio) * base.shear_modulus
        solved = self._last[1].solve(shift if material.kinematics.normal.any() else 0.0)
        displacement = solved * (base.shear_modulus / material.shear_modulus)
        return Field(
            space.points, (space.block,), displacement.reshape(len(space.points), -1), material
        )


def nodal_forces(space: Space, problem: Problem, material: Material) -> Floats:
    """The loads of this material's model as (nodes, components), in balance where they must be."""
    kinematics, tractions = material.kinematics, problem.tractions(material.state)
    forces = np.zeros((len(space.points), material.components))
    for name, traction in tractions:
        forces += boundary_load(space, name, traction, kinematics)
    modes = free_modes(problem, material, space.points)
    if not (len(modes) and tractions):
        return forces
    return relieved(
        forces, modes, np.sum([node_areas(space, n, kinematics) for n, _ in tractions], 0)
    )


def fixed_unknowns(space: Space, problem: Problem, material: Material) -> Ints:
    """What the supports and the axis hold, and pins against the motions that they leave free."""
    held = held_unknowns(space, problem.held(material), material.components)
    return np.union1d(held, pinned_unknowns(problem, material, space.mesh))


def held_unknowns(space: Space, held: Iterable[tuple[str, int]], components: int) -> Ints:
    unknowns = [space.boundary_nodes(name) * components + i for name, i in held]
    return np.unique(np.concatenate([np.empty(0, dtype=np.int64), *unknowns]))
