"""A multifrontal Cholesky factorisation of a sum of element matrices, with NumPy alone.

High orders make every front a sizeable dense matrix. That suits BLAS better than a general
sparse solver does, and no global matrix is ever built.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..common.arrays import Floats, Ints
from ..common.errors import SolveError
from ..meshing.sections.curves import expand
from .dissection import dissect
from .space import Space

_NOISE = 1e-14  # of a matrix's largest entry
_ROWS_PER_MATRIX = 5  # in a batch: with more, a loop over the rows does not pay
_LARGEST_BORDERED = 42  # a larger matrix is done sooner by halves
_HUGE = 1e200  # more than the inverse of any stiffness


def eliminate(matrices: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    """Of symmetric [[A, B], [Bᵀ, C]], with A = L Lᵀ of size `count`: L⁻¹, L⁻¹B and C − BᵀA⁻¹B."""
    root = _inverse_root(matrices[..., :count, :count])
    coupling = root @ matrices[..., :count, count:]
    rest = coupling.mT @ coupling
    return root, coupling, np.subtract(matrices[..., count:, count:], rest, out=rest)


def _inverse_root(matrices: Floats) -> Floats:
    """L⁻¹, in the quickest way for this many matrices of this size."""
    size = matrices.shape[-1]
    if matrices.ndim == 3 and size <= _ROWS_PER_MATRIX * len(matrices):
        return _invert_by_rows(_root(matrices))
    if size <= _LARGEST_BORDERED:
        # One call gives it: the factor of [[A, I], [I, huge]] holds L⁻ᵀ.
        bordered = np.empty((*matrices.shape[:-2], 2 * size, 2 * size))
        bordered[:], bordered[..., :size, :size] = _border(size), matrices
        try:
            return np.array(np.linalg.cholesky(bordered)[..., size:, :size].mT, float, order="C")
        except np.linalg.LinAlgError:
            return np.asarray(np.linalg.inv(_root(matrices)), dtype=float)
    half, inverse = size // 2, np.zeros(matrices.shape)
    first, coupling, rest = eliminate(matrices, half)
    inverse[..., :half, :half] = first
    inverse[..., half:, half:] = second = _inverse_root(rest)
    inverse[..., half:, :half] = -second @ (coupling.mT @ first)
    return inverse


@cache
def _border(size: int) -> Floats:
    return np.asarray(np.kron([[0, 1], [1, _HUGE]], np.eye(size)), dtype=float)


def _root(matrices: Floats) -> Floats:
    """L in A = L Lᵀ. Round-off can outweigh a thin ligament's stiffness; A is then stiffened."""
    try:
        return np.asarray(np.linalg.cholesky(matrices), dtype=float)
    except np.linalg.LinAlgError:
        lowest = np.linalg.eigvalsh(matrices)[..., :1, None]
        shift = 2 * np.abs(lowest) + _NOISE * matrices.max(axis=(-2, -1), keepdims=True)
        return np.linalg.cholesky(matrices + shift * np.eye(matrices.shape[-1])).astype(float)


def _invert_by_rows(triangles: Floats) -> Floats:
    """Forward substitution in a whole batch at once; NumPy's `inv` does not know triangles."""
    diagonal = np.arange(triangles.shape[-1])
    inverse = np.zeros(triangles.shape)
    pivots = inverse[:, diagonal, diagonal] = 1 / triangles[:, diagonal, diagonal]
    scaled = triangles * -pivots[..., None]
    for i in range(1, len(diagonal)):
        np.matmul(scaled[:, i, None, :i], inverse[:, :i, :i], out=inverse[:, i, None, :i])
    return inverse


def factorise_cells(
    space: Space, unknowns: Ints, elements: Floats, fixed: Ints
) -> Callable[[Floats], Floats]:
    """Factorise the sum of the `elements`, each on its cell's shared `unknowns`.

    The result turns forces into displacements, which are zero where `fixed`.
    """
    size = int(unknowns.max()) + 1
    try:
        steps = _factorise(space, unknowns, elements, fixed, size)
    except (MemoryError, np.linalg.LinAlgError) as error:
        cause = "not enough memory" if isinstance(error, MemoryError) else "it is free to move"
        raise SolveError(f"cannot solve the model of {size:,} unknowns: {cause}") from error

    def solve(forces: Floats) -> Floats:
        values = forces.copy()
        for closed, rim, root, coupling in steps:
            values[closed] = scaled = root.dot(values[closed])
            values[rim] -= scaled.dot(coupling)
        for closed, rim, root, coupling in reversed(steps):
            values[closed] = (values[closed] - coupling.dot(values[rim])).dot(root)
        values[fixed] = 0
        return values

    return solve


def _factorise(
    space: Space, unknowns: Ints, elements: Floats, fixed: Ints, size: int
) -> list[tuple[Ints, Ints, Floats, Floats]]:
    """For each front: the unknowns it closes and those left, with what `eliminate` gives."""
    fronts, components = dissect(space.mesh), size // space.shared
    first, counts = space.joint_nodes(np.concatenate([front.joints for front in fronts]))
    joint, within = expand(counts * components)
    listed = first[joint] * components + within
    # Each front's part of that list: the free unknowns that it closes, then those that stay open.
    ends = np.cumsum([(front.closed, len(front.joints) - front.closed) for front in fronts])
    free = np.ones(size, dtype=bool)
    free[fixed] = False
    cuts = [0, *np.searchsorted(joint[free[listed]], ends).tolist()]
    listed = listed[free[listed]]

    steps, left = [], dict[int, tuple[Ints, Floats]]()
    place = np.full(size, -1)  # in the current front; fixed unknowns go to a spare last row
    for number, front in enumerate(fronts):
        start, middle, end = cuts[2 * number : 2 * number + 3]
        width = end - start + 1
        place[listed[start:end]] = np.arange(width - 1)
        parts = [left.pop(earlier) for earlier in front.earlier]
        parts += [(unknowns[front.cells], elements[front.cells])] if front.cells.size else []
        matrix = np.zeros(width**2)
        for part, entries in parts:
            at = place[part] % width
            np.add.at(matrix, (at[..., None] * width + at[..., None, :]).ravel(), entries.ravel())
        square = matrix.reshape(width, width)[:-1, :-1]
        root, coupling, rest = eliminate(square, middle - start)
        left[number] = listed[middle:end], rest
        steps.append((listed[start:middle], listed[middle:end], root, coupling))
    return steps
