"""Taking a factorisation's round-off out of its solutions, by conjugate gradients."""

from ..common.arrays import Floats
from ..common.errors import SolveError
from .shifted import Operator

_SETTLED = 1e-10  # in the energy norm, relative to the solution
_MOST_STEPS = 400  # a plate a million times as long as its ligament can take over 100


def polished(factor: Operator, stiffness: Operator) -> Operator:
    """Solve with the exact `stiffness`, of which `factor` is nearly the inverse.

    A part that hinges on a thin ligament takes a few steps. Most need none, and once a solution
    has shown that, later ones are not checked.
    """
    trusted: bool | None = None

    def solve(forces: Floats) -> Floats:
        nonlocal trusted
        solution = factor(forces)
        if trusted:
            return solution
        residual = forces - stiffness(solution)
        direction = correction = factor(residual)
        left = residual @ correction
        for step in range(_MOST_STEPS):
            if left <= _SETTLED**2 * abs(forces @ solution):
                trusted = trusted is None and step == 0
                return solution + correction
            resisted = stiffness(direction)
            length = left / (direction @ resisted)
            solution, residual = solution + length * direction, residual - length * resisted
            correction = factor(residual)
            left, before = residual @ correction, left
            direction = correction + left / before * direction
        raise SolveError("round-off swamps the solution: the part is too slender, or free to move")

    return solve
