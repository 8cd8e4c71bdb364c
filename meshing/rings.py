"""Rings about the root, one element thick: they need fewer elements than a free mesh."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .mesh import Mesh
from .regions import Region, cut_into_bands
from .sizing import Spot, arc_formula
from .specimen import Side, Specimen
from .triangulation import triangulate

# Errors at a rounded root enter its SED at first order, those further out at second.
_AT_THE_ROOT = 0.65


def near_field(specimen: Specimen) -> float:
    """How far from the root the rings go: well short of the mouth, the far side and the end."""
    return 0.55 * min(specimen.face, specimen.room)


def ring_radii(specimen: Specimen, controls: Sequence[float], growth: float) -> list[float]:
    """The control radii, with others between them so that no ring is thicker than it is wide."""
    offset, stop, step = specimen.origin_offset, near_field(specimen), 0.95 * growth

    def apart(inner: float, outer: float) -> float:
        return abs(math.log((offset + outer) / (offset + inner))) / step

    posts = [radius for radius in controls if radius <= stop]
    if offset:
        # The face's curvature jumps where the root's arc ends, so a ring passes there.
        tangent = math.dist(specimen.tangent, (-offset, 0)) - offset
        if tangent < stop and all(apart(tangent, radius) > 0.1 for radius in controls):
            posts.append(tangent)
    if stop and all(apart(stop, radius) > 0.5 for radius in [*posts, *controls]):
        posts.append(stop)
    rings = {*controls, *posts}
    for inner, outer in pairwise(sorted([*posts, 0.0] if offset else posts)):
        fineness = _AT_THE_ROOT if inner < 1.4 * specimen.tangent[1] else 1
        count = math.ceil(apart(inner, outer) / fineness)
        rings.update(np.geomspace(offset + inner, offset + outer, count + 1)[1:-1] - offset)
    for inner, outer in pairwise(sorted(rings)):
        if 0 < inner < offset:  # a crescent's length goes as the root of its thickness
            count = math.ceil(math.log(outer / inner) / (3 * step))
            rings.update(np.geomspace(inner, outer, count + 1)[1:-1])
    return sorted(map(float, rings))


def grazes_surface(specimen: Specimen, radius: float) -> bool:
    """Whether a control circle all but touches a surface, leaving a sliver too thin to mesh."""
    reach = specimen.origin_offset + radius
    behind = abs(specimen.depth - specimen.origin_offset - reach)
    at_mouth = behind < 0.02 * reach and specimen.mouth_height < 0.2 * reach
    return at_mouth or specimen.room - radius < 0.02 * radius


def triangulate_rings(
    specimen: Specimen, rings: Sequence[float], finer: Sequence[Spot], growth: float
) -> Mesh:
    """One band for each ring, in notch coordinates; where a spot is finer, Gmsh fills freely."""
    regions, offset = cut_into_bands(specimen, rings), specimen.origin_offset
    gaps = np.diff([0.0, *rings, specimen.room]).tolist()
    sizes, slender = [], []
    for band, radius in enumerate(rings):
        # A chord of length √(gap · r) sags by an eighth of the gap to the next circle.
        chord = growth * math.sqrt(min(gaps[band : band + 2]) * (offset + radius))
        if band == 0 and radius < offset:
            chord *= 0.7  # a crescent thins to nothing at its horn
        ends = [end for arc in _outer_arcs(regions[band]) for end in (arc.start, arc.end)]
        wanted = min((spot.size_at(at, growth) for spot in finer for at in ends), default=math.inf)
        sizes.append(min(chord, wanted))
        if gaps[band] < (wanted if radius <= near_field(specimen) else 0.7 * sizes[band]):
            slender.append(band)

    limits = [spot.formula(growth) for spot in (*_notch_spots(specimen, rings, growth), *finer)]
    divisions: dict[Side, int] = {}
    for band, (radius, size) in enumerate(zip(rings, sizes, strict=True)):
        arcs = _outer_arcs(regions[band])
        if band in slender and band + 1 in slender:
            divisions |= {arc: math.ceil(arc.length / size) for arc in arcs}
        else:
            extent = math.hypot(*arcs[-1].end)
            limits.append(arc_formula((-offset, 0.0), offset + radius, extent, size, growth))
        if band in slender:
            along = min(sizes[max(band - 1, 0) : band + 1])
            for side in (side for side in regions[band] if side.name != "control"):
                across = side.centre is None and side.length < 1.5 * gaps[band]
                divisions[side] = 1 if across else math.ceil(side.length / along)
    return triangulate(regions, f"min({', '.join(limits)}, 1e3)", slender, divisions)


def _outer_arcs(band: Region) -> list[Side]:
    """They follow the band's piece of the ligament."""
    return [side for side in band[1:3] if side.name == "control"]


def _notch_spots(specimen: Specimen, rings: Sequence[float], growth: float) -> list[Spot]:
    """The sizes at the root and at the mouth, from the smallest length that each one sees."""
    if specimen.depth == 0:
        return [Spot((0.0, 0.0), growth * specimen.ligament)]
    if specimen.sharp:
        core = min([near_field(specimen), *rings[:1]])
        root = Spot((0.0, 0.0), growth * core, core)
    else:
        root = Spot((0.0, 0.0), growth * min(specimen.tangent[1] / 3, specimen.ligament / 2))
    mouth = specimen.face * (0.15 if specimen.kind == "centre" and specimen.angle else 0.7)
    return [root, Spot(specimen.mouth, growth * mouth)]
