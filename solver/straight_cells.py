"""The matrices of straight-sided triangles: sums of a few tables, with no quadrature to repeat."""

from functools import cache

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.errors import SolveError
from .assembly import reference_rule
from .field import invert
from .kinematics import OVER_R
from .material import Material
from .shapes import Shape, lagrange


def straight_matrices(shape: Shape, corners: Floats, material: Material) -> tuple[Floats, Floats]:
    """What `curved_matrices` gives, from the `corners` (cells, 3, 2) alone."""
    count, nodes, components = len(corners), len(shape.nodes), material.components
    jacobian, inverse = invert(corners[:, 1:] - corners[:, :1])
    if jacobian.min() <= 0:
        x, y = corners[jacobian.argmin()].mean(axis=0)
        raise SolveError(f"the element at ({x:g}, {y:g}) is inverted")
    # The strains that each reference derivative of each component makes.
    operator = material.strain_operator
    strains = np.tile(operator, (count, 1, 1, 1))
    strains[..., :2] = operator[..., :2] @ inverse[:, None]
    strains = strains.reshape(count, len(operator), -1)
    work = (strains.mT @ material.stiffness @ strains).reshape(count, *operator.shape[1:] * 2)

    first, second, tables = _tables(shape, material.revolved)
    amounts = work.transpose(1, 3, 0, 2, 4)[..., first, second] * jacobian[:, None]
    if material.revolved:
        amounts *= _radial_weights(shape, corners[..., 0])
    stiffness = np.empty((count, nodes, components, nodes, components))
    for i, j in np.ndindex(components, components):
        # Most pairs of components have no hoop terms, which come last.
        used = np.flatnonzero(amounts[i, j].any(axis=0)).max(initial=0) + 1
        stiffness[:, :, i, :, j] = (amounts[i, j, :, :used] @ tables[:used]).reshape(
            count, nodes, -1
        )
    swelling = np.zeros((components, count, nodes))
    if (outward := material.kinematics.outward) is not None:
        swelling = amounts[:, outward] @ _hoop_sums(shape)
    size = nodes * components
    return stiffness.reshape(count, size, size), swelling.transpose(1, 2, 0).reshape(count, size)


@cache
def _tables(shape: Shape, revolved: bool) -> tuple[Ints, Ints, Floats]:
    """For each term: two reference derivatives, and ∫ ∂N ∂N of them times a known function.

    In a body of revolution the radius comes in: it is linear, so two slopes take a term for each
    corner. A slope and a value / r take one, and two values one for each quadrature point.
    """
    points, weights, table = reference_rule(shape)
    slopes = [(0, 0), (0, 1), (1, 0), (1, 1)]
    terms = [(*pair, weights) for pair in slopes]
    if revolved:
        linear = lagrange("triangle", 1).values(points).T
        terms = [(*pair, weights * share) for pair in slopes for share in linear]
        terms += [(*pair, weights) for k in (0, 1) for pair in ((k, OVER_R), (OVER_R, k))]
        terms += [(OVER_R, OVER_R, alone) for alone in np.diag(weights)]
    tables = [((table[:, a].T * rule) @ table[:, b]).ravel() for a, b, rule in terms]
    first, second = np.array([term[:2] for term in terms]).T
    return first, second, np.array(tables)


def _radial_weights(shape: Shape, radii: Floats) -> Floats:
    """What multiplies each of those terms, from the corners' `radii`."""
    at_points = radii @ lagrange("triangle", 1).table(reference_rule(shape)[0])[0].T
    columns = [*[radii] * 4, np.ones((len(radii), 4)), 1 / at_points]
    return np.asarray(2 * np.pi * np.hstack(columns))


@cache
def _hoop_sums(shape: Shape) -> Floats:
    """Each table times a displacement of 1 at every node, whose slopes are exactly 0."""
    _, second, tables = _tables(shape, True)
    sums = tables.reshape(len(tables), len(shape.nodes), -1).sum(axis=2)
    return np.asarray(sums * (second == OVER_R)[:, None])
