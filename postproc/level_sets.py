"""Gauss rules on the part of a unit square or cube where some polynomials are negative.

The integral is nested: along one axis, the height, each line is cut at the polynomials' roots.
What remains is an integral over the base, smooth except where a root leaves through the top or
the bottom, so the base is cut there in turn. Weights are positive and the order is Gauss's.
The idea is R. I. Saye's, SIAM J. Sci. Comput. 37 (2015) A993.
"""

import numpy as np

from ..common.arrays import Floats, Ints
from ..solver.quadrature import quadrature
from . import bernstein

# Pieces shorter than this share of a line are round-off.
_SLIVER = 1e-13
# A slice thinner than this share of its box is a wafer.
_WAFER = 0.1


def negative_part(levels: Floats, degree: int) -> tuple[Ints, Floats, Floats]:
    """A rule for each box, as flat (box, point, weight) arrays.

    `levels` is (boxes, polynomials, coefficients...). The first polynomial may be curved, and
    should be monotone along the height that `best_height` picks; the others are nearly flat.
    """
    return _nested_rule(levels, degree, outermost=True)


def best_height(levels: Floats) -> tuple[Ints, Floats]:
    """For one polynomial per box, the axis along which it rises most surely, and how evenly.

    Evenness is the least slope over the greatest: 1 for a plane, 0 or less if it may turn back.
    """
    dimension = levels.ndim - 1
    ranges = [bernstein.bounds(np.diff(levels, axis=1 + k), dimension) for k in range(dimension)]
    least, most = np.moveaxis(np.array(ranges), 1, 0)
    surest, steepest = np.maximum(least, -most), np.maximum(most, -least)
    axis = np.argmax(surest + 1e-3 * steepest, axis=0)
    boxes = np.arange(len(levels))
    return axis, surest[axis, boxes] / np.maximum(steepest[axis, boxes], np.finfo(float).tiny)


def _nested_rule(levels: Floats, degree: int, outermost: bool) -> tuple[Ints, Floats, Floats]:
    dimension = levels.ndim - 2
    if dimension == 0:
        return np.arange(len(levels)), np.empty((len(levels), 0)), np.ones(len(levels))
    least, most = bernstein.bounds(levels, dimension)
    cuts = (least < 0) & (most > 0)
    # Move the polynomials that cut to the front, and drop the columns where none does.
    counts = np.maximum(cuts.sum(axis=1), 1)
    order = np.argsort(~cuts, axis=1, kind="stable")[:, : counts.max()]
    rows = np.arange(len(levels))[:, None]
    levels = levels[rows, order]
    levels[~cuts[rows, order]] = -1
    leader = np.zeros(len(levels), dtype=int)
    if outermost and counts.max() == 3:
        # In a very thin slice, integrate across its two end planes rather than along them.
        thickness = -(levels[:, 1] + levels[:, 2]).max(axis=(1, 2, 3))
        leader[(counts == 3) & (thickness < _WAFER * (most - least)[:, 1])] = 1
    heights, _ = best_height(levels[rows[:, 0], leader])
    parts = []
    # Several polynomials cost far more than one, so those boxes go apart.
    groups = 2 * heights + (counts > 1)
    for group in np.unique(groups):
        boxes, height = np.flatnonzero(groups == group), group // 2
        upright = np.moveaxis(levels[boxes, : counts[boxes].max()], 2 + height, -1)
        box, points, weights = _along_last_axis(upright, degree, outermost)
        points = np.insert(points[:, :-1], height, points[:, -1], axis=1)
        parts.append((boxes[box], points, weights))
    box, points, weights = (np.concatenate(column) for column in zip(*parts, strict=True))
    return box, points, weights


def _along_last_axis(levels: Floats, degree: int, outermost: bool) -> tuple[Ints, Floats, Floats]:
    kinks = [levels[..., 0], levels[..., -1]]
    if levels.ndim > 3 and levels.shape[1] > 1:
        kinks.append(_crossings(levels))
    box, base, base_weights = _nested_rule(np.concatenate(kinks, axis=1), degree, outermost=False)

    lines = levels[box]
    for along in base.T:
        lines = bernstein.evaluate(np.moveaxis(lines, 2, -1), along)
    row, place = bernstein.roots(lines.reshape(-1, lines.shape[-1]))
    line, start, end = bernstein.intervals(len(lines), row // lines.shape[1], place)
    keep = end - start > _SLIVER
    if outermost:
        keep &= np.all(bernstein.evaluate(lines[line], (start + end) / 2) < 0, axis=1)
    line, start, length = line[keep], start[keep, None], (end - start)[keep, None]

    gauss, gauss_weights = quadrature("line", degree)
    line = np.repeat(line, len(gauss))
    points = np.column_stack([base[line], (start + length * gauss.T).ravel()])
    return box[line], points, base_weights[line] * (length * gauss_weights).ravel()


def _crossings(levels: Floats) -> Floats:
    """Polynomials on the base that vanish below the places where two levels meet.

    Each is the resultant of a parabola and a line in the height: exact in a straight element.
    """
    order, dimension = levels.shape[-1] - 1, levels.ndim - 3
    columns = np.moveaxis(levels @ bernstein.basis(order, np.array([0, 0.5, 1])).T, -1, 0)
    grid = bernstein.basis(order, bernstein.nodes(order))
    bottom, middle, top = bernstein.transform(columns, grid, dimension)
    first, second = np.triu_indices(levels.shape[1], 1)
    a, c = bottom[:, first], top[:, first]
    b = 2 * middle[:, first] - (a + c) / 2
    start, end = bottom[:, second], top[:, second]
    return bernstein.fit(a * end**2 - 2 * b * start * end + c * start**2, dimension)
