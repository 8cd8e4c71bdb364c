import math

import numpy as np
import pytest
import skfem
from skfem.models.elasticity import lame_parameters, linear_elasticity

from notchbench.common.errors import SolveError
from notchbench.meshing.corners import Restraints
from notchbench.meshing.graded import graded_mesh
from notchbench.meshing.sections.building import build_section
from notchbench.meshing.sections.outlines import Vertex, circle, polygon
from notchbench.solver.assembly import chain_rule, curved_matrices
from notchbench.solver.material import Material
from notchbench.solver.quadrature import quadrature
from notchbench.solver.shapes import lagrange
from notchbench.solver.space import build_space
from notchbench.solver.straight_cells import straight_matrices
from notchbench.solver.system import assemble

CORNERS = [(0, 0), (2, 0), (1.5, 1), (0, 1.2)]
OUTLINE = polygon("the outline", [Vertex(corner) for corner in CORNERS])


def mesh_of(*holes):
    return graded_mesh(build_section(OUTLINE, holes, []), Restraints(), {})


@pytest.mark.parametrize("degree", range(1, 23))
@pytest.mark.parametrize(("family", "dimension"), [("triangle", 2), ("tetra", 3)])
def test_simplex_rules_are_exact_with_positive_weights(family, dimension, degree):
    """Dirichlet's integral: ∫ x^i y^j = i! j! / (i + j + dimension)!."""
    xi, weights = quadrature(family, degree)
    i, j = degree // 3, degree - degree // 3
    exact = math.factorial(i) * math.factorial(j) / math.factorial(degree + dimension)
    assert weights @ (xi[:, 0] ** i * xi[:, -1] ** j) == pytest.approx(exact, rel=1e-12)
    assert weights.min() > 0


@pytest.mark.parametrize("order", range(1, 11))
@pytest.mark.parametrize("family", ["triangle", "quad"])
def test_shapes_hold_every_polynomial_of_their_order(family, order):
    shape, (xi, _) = lagrange(family, order), quadrature(family, 7)
    slant = np.array([0.6, -0.4])
    nodal = (shape.nodes @ slant + 0.3) ** order
    assert shape.values(xi) @ nodal == pytest.approx((xi @ slant + 0.3) ** order, abs=1e-12)
    slope = order * (xi @ slant + 0.3)[:, None] ** (order - 1) * slant
    assert shape.gradients(xi) @ nodal == pytest.approx(slope, abs=1e-11)


def test_batched_assembly_equals_scikit_fems_own_form():
    mesh = mesh_of()
    ours = assemble(build_space(mesh, 2), Material(200, 0.3, "plane-strain")).stiffness
    topology = skfem.MeshTri(mesh.vertices.T.copy(), mesh.cells.T.copy())
    basis = skfem.Basis(topology, skfem.ElementVector(skfem.ElementTriP2()))
    theirs = linear_elasticity(*lame_parameters(200, 0.3)).assemble(basis)
    assert ours.toarray() == pytest.approx(theirs.toarray(), abs=1e-10)


@pytest.mark.parametrize("order", [1, 2, 5, 8])
@pytest.mark.parametrize("state", ["plane-stress", "axisymmetric", "torsion", "bending"])
def test_a_straight_cells_tables_equal_quadrature(state, order):
    shape, material = lagrange("triangle", order), Material(200, 0.3, state)
    corners = np.array([[(0, 0), (2, 0.3), (0, 1)], [(5, 1), (5.2, 1.1), (4.9, 1.5)]])
    nodes = lagrange("triangle", 1).values(shape.nodes) @ corners
    by_tables = straight_matrices(shape, corners, material)
    for ours, expected in zip(by_tables, curved_matrices(shape, nodes, material), strict=True):
        assert np.abs(ours - expected).max() <= 1e-11 * np.abs(expected).max()


def test_an_inverted_element_is_never_solved():
    shape = lagrange("triangle", 2)
    nodes = shape.nodes.copy()
    nodes[3] = (0.5, 0.7)  # the bottom edge bulges through the opposite one
    with pytest.raises(SolveError, match="inverted"):
        chain_rule(shape, nodes[None], revolved=False)


def test_nodes_on_an_arc_lie_on_its_circle():
    space = build_space(mesh_of(circle("hole", (0.75, 0.5), 0.2)), 7)
    on_arc = space.points[space.boundary_nodes("hole")]
    assert np.hypot(*(on_arc - (0.75, 0.5)).T) == pytest.approx(0.2, rel=1e-13)
