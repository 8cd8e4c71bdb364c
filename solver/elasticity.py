"""A notched specimen's supports and load, and its displacement field."""

import numpy as np

from ..analytic.arrays import Floats, Ints
from ..meshing.mesh import Mesh
from ..meshing.specimen import Specimen
from .assembly import boundary_load
from .field import Field
from .loads import Load
from .material import Material
from .space import Space, build_space
from .system import assemble


def solve_specimen(
    mesh: Mesh, order: int, specimen: Specimen, material: Material, load: Load
) -> Field:
    """The field on the part y ≥ 0 that `mesh` covers; its cells keep the mesh's numbers."""
    space = build_space(mesh, order)
    fixed = np.concatenate([ligament_unknowns(space, material), supports(space, specimen, load)])
    return assemble(space, material).solve(end_load(space, specimen, material, load), fixed)


def end_load(space: Space, specimen: Specimen, material: Material, load: Load) -> Floats:
    """Nodal forces (nodes, components) of the traction on the end."""
    direction = np.eye(material.components)[-1]
    return boundary_load(
        space,
        "end",
        lambda points: load.traction(specimen, points[..., :1]) * direction,
        material.revolved,
    )


def ligament_unknowns(space: Space, material: Material) -> Ints:
    """What holds the ligament closed: u_y, or the twist in torsion."""
    return (space.boundary_nodes("ligament") + 1) * material.components - 1


def supports(space: Space, specimen: Specimen, load: Load) -> Ints:
    """The other fixed unknowns: on the axis or centre line, and against sliding along x."""
    axis = space.boundary_nodes("axis")
    if load.kind == "torsion":
        return axis
    if load.kind == "tension" and axis.size:
        return 2 * axis
    # Bending is antisymmetric about a centre line. Pinning the root keeps rigid motion, and
    # the round-off that it brings, away from the smallest elements.
    root = np.argmin(np.hypot(*(space.mesh.vertices - (specimen.root, 0)).T))
    return np.append(2 * axis + 1, 2 * root)
