"""Where a section needs small elements: at corners, along arcs, and in necks."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from .sections.curves import expand, meetings, overlapping
from .sections.notches import Circle, Notch
from .sections.section import Section, as_point
from .sizing import Spot

# In radians, at a growth of 1. Stress peaks on hollow arcs, so errors there count most.
_HOLLOW_TURN = 0.45
_CONVEX_TURN = 0.7
_EDGES_ON_A_ROOT = 3  # at least, however little it turns
# An edge on a control circle is this many √(gap × radius) long, for a gap to the next circle.
# Its arc then bulges by under a fifth of the gap.
_BAND = 1.2
_FAN = 0.65  # radians: the most that an edge turns on any control circle
_CRESCENT = 0.7  # a crescent thins to nothing at its horns, so its edges are shorter by this
_NEAR_END = 0.8  # radians: a peak this near to a root's end feels that end's element
_USUAL_PEAK = 0.25  # radians from the end, until a solve finds it
_END_SHARE = 0.22  # of the way to the peak: how far the end's element may reach


def arc_spots(section: Section, growth: float) -> list[Spot]:
    """Spots along every arc, an element apart."""
    arcs = section.curves[section.curves.turn != 0]
    turns = np.abs(arcs.turn)
    wanted = growth * np.where(arcs.turn < 0, _HOLLOW_TURN, _CONVEX_TURN)
    counts = np.ceil(turns / wanted).astype(np.int64)
    rows, step = expand(counts + 1)
    points, sizes = arcs[rows].at(step / counts[rows]), (arcs.length * wanted / turns)[rows]
    return [Spot(as_point(at), size) for at, size in zip(points, sizes.tolist(), strict=True)]


def neck_spots(section: Section, growth: float) -> list[Spot]:
    """Where a hollow arc passes close to another side, stress varies over √(gap × radius)."""
    curves = section.curves
    bend = np.where(curves.turn < 0, -curves.curvature, 0)
    if not bend.any():
        return []
    reach = np.divide(0.25, bend, out=np.zeros_like(bend), where=bend > 0)
    first, second = overlapping(*curves.boxes(np.minimum(reach, curves.length)))
    ends = np.array([curves.start, curves.end])
    apart = ~(ends[:, None, first] == ends[:, second]).any(axis=(0, 1))
    chosen = apart & (bend[first] + bend[second] > 0)
    one, other = curves[first[chosen]], curves[second[chosen]]
    points = meetings(one, other)[1]
    gaps = np.maximum(one.distance(points), other.distance(points))
    sizes = growth / 2 * np.sqrt(gaps / (bend[first] + bend[second])[chosen])
    found = np.isfinite(sizes)
    return [
        Spot(as_point(at), h) for at, h in zip(points[found], sizes[found].tolist(), strict=True)
    ]


def root_spots(notch: Notch, radii: Sequence[float], growth: float) -> Iterator[Spot]:
    """At a rounded notch's tip: errors there enter its SED at first order, others at second."""
    if not notch.arcs:
        return
    length = sum(arc.length for arc in notch.arcs)
    size = min(_HOLLOW_TURN * notch.root_radius, length / _EDGES_ON_A_ROOT)
    if notch.located and radii:
        size = min(size, _CRESCENT * math.sqrt(radii[0] * (notch.offset + radii[0])))
    yield Spot(notch.tip, growth * size)
    yield from _end_spots(notch, length, growth)


def _end_spots(notch: Notch, length: float, growth: float) -> Iterator[Spot]:
    """Stress is not smooth where a root ends. It ripples in that element, so keep a peak out."""
    ends = notch.arcs[0].start, notch.arcs[-1].end
    if notch.closed or notch.tip in ends:  # a hole, or a tip that symmetry fixes
        return
    usual = min(length, notch.root_radius) * _USUAL_PEAK
    for end in ends:
        away = math.dist(end, notch.tip) if notch.located else usual
        if away < _NEAR_END * notch.root_radius:
            yield Spot(end, growth * _END_SHARE * max(away, usual / 20))


def circle_turns(circles: Sequence[Circle], growth: float) -> list[float]:
    """The most that an edge may turn, on each of these rising circles about one centre."""
    gaps = np.diff([0.0, *(circle.depth for circle in circles), math.inf]).tolist()
    turns = []
    for number, circle in enumerate(circles):
        turn = _BAND * math.sqrt(min(gaps[number : number + 2]) / circle.radius)
        crescent = number == 0 and circle.radius > 2 * circle.depth
        turns.append(growth * min(turn * (_CRESCENT if crescent else 1), _FAN))
    return turns
