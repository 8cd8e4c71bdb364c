"""Following a sharp edge of a solid from one point on it, and placing tips along it."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.arrays import Floats
from ...common.errors import InputError
from ..control_volume import Vector
from .creases import MIN_KINK, Creases
from .model import show

# From one element to the next: how far an edge may turn, and its angle change, in degrees.
_MAX_TURN, _MAX_CHANGE = 50, 35
_STEPS = 32  # chords for each element's edge
_TIPS_PER_ELEMENT = 3
_AS_NEAR = 0.05  # edges this many control radii apart are equally near a tip


@dataclass(frozen=True, eq=False)
class Edge:
    """A line of short chords; a closed one ends where it starts. `angle` is the material's.

    Distances run from an end, or round a closed edge from `origin`, which is measured from its
    first point.
    """

    points: Floats
    closed: bool
    angle: float
    origin: float = 0.0

    @cached_property
    def _distances(self) -> Floats:
        return np.append(0, np.linalg.norm(np.diff(self.points, axis=0), axis=1).cumsum())

    @property
    def length(self) -> float:
        return float(self._distances[-1])

    def at(self, distances: Floats) -> Floats:
        along = (distances + self.origin) % self.length if self.closed else distances
        return np.stack([np.interp(along, self._distances, x) for x in self.points.T], axis=-1)

    def stations(self, slice: float) -> Floats:
        """Distances a slice apart, so that no hot spot is missed; or more, on a coarser mesh."""
        sizes = np.diff(self._distances[::_STEPS]).repeat(_STEPS)
        spacing = np.maximum(slice, sizes / _TIPS_PER_ELEMENT)
        counts = np.append(0, np.cumsum(np.diff(self._distances) / spacing))
        if self.closed:
            # A multiple of four puts tips opposite and square to the given one, round a circle.
            turns = np.linspace(0, counts[-1], 4 * math.ceil(counts[-1] / 4), endpoint=False)
            turns = (turns + np.interp(self.origin, self._distances, counts)) % counts[-1]
            along = np.interp(turns, counts, self._distances)
            return np.asarray((along - along[0]) % self.length)
        if self.length <= 1.001 * slice:
            return np.array([self.length / 2])
        first, last = np.interp([slice / 2, self.length - slice / 2], self._distances, counts)
        places = np.linspace(first, last, 1 + math.ceil(last - first - 1e-6))
        return np.asarray(np.interp(places, counts, self._distances))

    def slice_at(self, distance: float, slice: float) -> tuple[Vector, Vector, float]:
        """A slice's tip and front, and how far the edge strays from that straight line in it."""
        points = self.at(distance + min(slice, self.length / 2) * np.linspace(-0.5, 0.5, 9))
        front = (points[-1] - points[0]) / np.linalg.norm(points[-1] - points[0])
        stray = np.linalg.norm(np.cross(points - points[4], front), axis=1).max()
        tip = np.where(np.abs(points[4]) < 1e-9 * self.length, 0, points[4])
        return tuple(tip.tolist()), tuple(front.tolist()), float(stray)


def follow_edge(creases: Creases, tip: Vector, front: Vector | None, radius: float) -> Edge:
    """The sharp edge that passes within `radius` of the tip.

    Where several meet there, it is the one along `front`, or else the sharpest notch.
    """
    first = _first_crease(creases, tip, front, radius)
    meeting = defaultdict(list)
    for crease, pair in enumerate(creases.nodes.tolist()):
        for end, node in enumerate(pair):
            meeting[node].append((crease, end))
    taken = {first}
    ahead, closed = _walk(creases, meeting, taken, first, 1)
    behind = [] if closed else _walk(creases, meeting, taken, first, 0)[0]
    chain = np.array([*(p[::-1] for p in behind[::-1]), creases.points[first], *ahead])
    points = np.vstack([_chords(chain)[:, :-1].reshape(-1, 3), chain[-1, -1]])
    # A ring runs along `front`, and an open edge starts at the end nearer to the tip.
    if closed:
        backwards = front is not None and (points[1] - points[0]) @ front < 0
    else:
        backwards = math.dist(points[-1], tip) < math.dist(points[0], tip)
    points = points[::-1] if backwards else points
    gaps, shares = _gaps(points, tip)
    chords, nearest = np.linalg.norm(np.diff(points, axis=0), axis=1), gaps.argmin()
    origin = chords[:nearest].sum() + shares[nearest] * chords[nearest]
    return Edge(points, closed, float(creases.angle[first]), origin if closed else 0.0)


def _chords(points: Floats) -> Floats:
    """Points on the parabolas through each start, middle and end."""
    t = np.linspace(0, 1, _STEPS + 1)
    return np.column_stack([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]) @ points


def _gaps(line: Floats, tip: Vector) -> tuple[Floats, Floats]:
    """How far the tip is from each chord of a line, and at what share of the chord."""
    chords, offsets = np.diff(line, axis=-2), np.array(tip) - line[..., :-1, :]
    shares = (np.sum(offsets * chords, axis=-1) / np.sum(chords**2, axis=-1)).clip(0, 1)
    return np.linalg.norm(offsets - shares[..., None] * chords, axis=-1), shares


def _first_crease(creases: Creases, tip: Vector, front: Vector | None, radius: float) -> int:
    chords = creases.points[:, 2] - creases.points[:, 0]
    sizes = np.linalg.norm(chords, axis=1)
    near = np.flatnonzero(np.linalg.norm(creases.points[:, 1] - tip, axis=1) < sizes + radius)
    if front is not None:
        slant = np.abs(chords[near] @ front) / (sizes[near] * math.hypot(*front))
        near = near[slant > math.cos(math.radians(_MAX_TURN))]
    gaps = _gaps(_chords(creases.points[near]), tip)[0].min(axis=1)
    if not gaps.min(initial=math.inf) <= radius:
        raise InputError(
            f"no sharp edge passes within control_radius of the tip {show(tip)}"
            f"{', along front' if front else ''}. On a rounded root, give each tip and its front"
        )
    # A tip is typed roughly, so a notch beats the facets of the flanks that lie nearer to it.
    angles = np.where(gaps <= radius, creases.angle[near], 0)
    if angles.max() > 180:
        return int(near[np.argmin(np.where(angles > angles.max() - MIN_KINK, gaps, np.inf))])
    tied = near[gaps <= gaps.min() + _AS_NEAR * radius]
    # In a half model the notch looks like an outer edge. Take the bluntest that is not flat.
    angles = creases.angle[tied]
    return int(tied[np.argmax(np.where(angles < 180 - 3 * MIN_KINK, angles, 0))])


def _walk(
    creases: Creases,
    meeting: dict[int, list[tuple[int, int]]],
    taken: set[int],
    crease: int,
    end: int,
) -> tuple[list[Floats], bool]:
    """The creases beyond one end of the first, each in the walk's direction; and if they close."""
    goal = creases.nodes[crease, 1 - end]
    chain: list[Floats] = []
    points = creases.points[crease, :: 1 if end else -1]
    while (node := int(creases.nodes[crease, end])) != goal:
        angle, options = creases.angle[crease], []
        for other, start in meeting[node]:
            if other not in taken and abs(creases.angle[other] - angle) < _MAX_CHANGE:
                onward = creases.points[other, :: -1 if start else 1]
                before, after = [1, -4, 3] @ points, [-3, 4, -1] @ onward
                turn = math.atan2(np.linalg.norm(np.cross(before, after)), before @ after)
                if (creases.angle[other] > 180) == (angle > 180):
                    options.append((math.degrees(turn), other, start))
        # A notch goes on round a corner, as a weld's toe does, unless it forks there.
        is_alone = len(options) == 1 and angle > 180
        if not options or (min(options)[0] > _MAX_TURN and not is_alone):
            return chain, False
        _, crease, start = min(options)
        points, end = creases.points[crease, :: -1 if start else 1], 1 - start
        taken.add(crease)
        chain.append(points)
    return chain, True
