"""Quadrature rules with positive weights, on the reference cells."""

from functools import cache

import numpy as np
from scipy.special import roots_jacobi
from skfem.quadrature import get_quadrature
from skfem.refdom import RefTri

from ..analytic.arrays import Floats

# scikit-fem's other triangle rules have negative weights or points outside the cell.
_SOUND_TRIANGLE_DEGREES = (2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 17, 19)
_PRODUCTS = {"quad": "line", "wedge": "triangle", "hexahedron": "quad"}
_CONES = {"triangle": "line", "tetra": "triangle"}


@cache
def quadrature(family: str, degree: int) -> tuple[Floats, Floats]:
    """Points (n, dimension) and weights (n,) that integrate polynomials of this degree."""
    count = degree // 2 + 1
    if family == "line":
        roots, weights = roots_jacobi(count, 0, 0)
        return (roots[:, None] + 1) / 2, weights / 2
    if family == "triangle" and degree <= _SOUND_TRIANGLE_DEGREES[-1]:
        sound = next(d for d in _SOUND_TRIANGLE_DEGREES if d >= degree)
        points, weights = get_quadrature(RefTri, sound)
        return np.ascontiguousarray(points.T), weights
    # The rest is a lower cell swept along one more axis; a simplex shrinks as it goes.
    base, base_weights = quadrature((_PRODUCTS | _CONES)[family], degree)
    taper = base.shape[1] if family in _CONES else 0
    roots, weights = roots_jacobi(count, taper, 0)
    height = np.repeat((roots + 1) / 2, len(base))[:, None]
    swept = np.tile(base, (count, 1)) * (1 - height if taper else 1)
    return np.hstack([swept, height]), np.outer(weights / 2 ** (taper + 1), base_weights).ravel()
