"""Cutting a skeleton's curves into the edges of a mesh."""

import numpy as np

from ..common.errors import SolveError
from .sections.curves import expand, overlapping
from .sizing import Sizes
from .skeleton import Skeleton

_STRETCH = 0.15  # of an element: a curve that is longer by this much gets no further edge
_MOST_HALVINGS = 60
# Samples crowd towards the ends of a curve, where the smallest sizes are.
_HALF = np.append(0, 0.5 ** np.arange(30, 1, -1))
_SAMPLES = np.concatenate([_HALF, [0.375, 0.5, 0.625], 1 - _HALF[::-1]])


def divide(skeleton: Skeleton, sizes: Sizes) -> Skeleton:
    """Cut each curve into edges that are equally long, as multiples of the size there."""
    curves = skeleton.curves
    # A curve that is short beside the sizes at its ends needs no closer look.
    ends = sizes.at(skeleton.points)[skeleton.edges]
    least = ends.mean(axis=1) - sizes.growth * curves.length / 2
    long = np.flatnonzero(curves.length > (1 + _STRETCH) * least)
    if not long.size:
        return skeleton
    rows, shares = long.repeat(len(_SAMPLES)), np.tile(_SAMPLES, len(long))
    local = sizes.at(curves[rows].at(shares))
    for _ in range(_MOST_HALVINGS):
        lengths = np.diff(shares).clip(0) * curves.length[rows[1:]]
        wide = np.flatnonzero(lengths > 0.7 * np.minimum(local[1:], local[:-1]))
        if not wide.size:
            break
        middle = (shares[wide] + shares[wide + 1]) / 2
        local = np.insert(local, wide + 1, sizes.at(curves[rows[wide]].at(middle)))
        rows, shares = np.insert(rows, wide + 1, rows[wide]), np.insert(shares, wide + 1, middle)
    progress = np.append(0, np.cumsum(2 * lengths / (local[1:] + local[:-1])))
    first, total = progress[shares == 0], progress[shares == 1] - progress[shares == 0]
    counts = np.ceil(total - _STRETCH).clip(1).astype(np.int64)
    curve, step = expand(counts - 1)
    wanted = first[curve] + total[curve] * (step + 1) / counts[curve]
    return skeleton.cut(long[curve], np.interp(wanted, progress, shares))


def untangle(skeleton: Skeleton) -> Skeleton:
    """Halve arcs until their chords meet only where they do, so that triangles can be found.

    Chords cross only if a point lies between an arc and its chord, or two share both ends.
    """
    for _ in range(_MOST_HALVINGS):
        curves, edges = skeleton.curves, skeleton.edges
        first, second = overlapping(*curves.boxes(1e-6 * curves.length))
        arc, other = np.append(first, second), np.append(second, first)
        arc, other = arc[curves.turn[arc] != 0], other[curves.turn[arc] != 0]
        tips = edges[other].T
        shared = (tips == edges[arc, 0]) | (tips == edges[arc, 1])
        points, turn = skeleton.points[tips], curves.turn[arc]
        # A point between an arc and its chord sees the chord under a wider angle than the arc does.
        seen = np.angle((curves.end[arc] - points) * np.conj(points - curves.start[arc]))
        covered = ~shared & (np.abs(seen / turn - 0.25) < 0.3)
        tangled = covered.any(axis=0) | shared.all(axis=0)
        if not tangled.any():
            return skeleton
        skeleton = skeleton.halved(arc[tangled])
    raise SolveError("two curves of the part run too close together to be meshed")
