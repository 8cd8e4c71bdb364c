"""The standard elements of other solvers, with their nodes in VTK's order."""

from functools import cache
from itertools import product

import numpy as np

from ..solver.shapes import Shape

_CORNERS: dict[str, list[tuple[int, ...]]] = {
    "triangle": [(0, 0), (1, 0), (0, 1)],
    "quad": [(0, 0), (1, 0), (1, 1), (0, 1)],
    "tetra": [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "wedge": [(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (0, 1)]],
    "hexahedron": [(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]],
}


def _groups(text: str) -> list[tuple[int, ...]]:
    return [tuple(map(int, word)) for word in text.split()]


# Midside nodes follow the corners in the order of these edges, then come the middles of the
# quadrilateral faces in the order of FACETS, and last the centre.
ALL_EDGES = {
    "triangle": _groups("01 12 20"),
    "quad": _groups("01 12 23 30"),
    "tetra": _groups("01 12 20 03 13 23"),
    "wedge": _groups("01 12 20 34 45 53 03 14 25"),
    "hexahedron": _groups("01 12 23 30 45 56 67 74 04 15 26 37"),
}
FACETS = ALL_EDGES | {
    "tetra": _groups("012 013 123 203"),
    "wedge": _groups("0143 1254 2035 012 345"),
    "hexahedron": _groups("0374 1265 0154 3267 0123 4567"),
}
NODE_COUNTS = {
    "triangle": (3, 6),
    "quad": (4, 8, 9),
    "tetra": (4, 10),
    "wedge": (6, 15, 18),
    "hexahedron": (8, 20, 27),
}


def is_standard(family: str, count: int) -> bool:
    return count in NODE_COUNTS.get(family, ())


@cache
def standard_shape(family: str, count: int) -> Shape:
    """The linear, serendipity or full quadratic element of a family that has `count` nodes."""
    corners = np.array(_CORNERS[family], dtype=float)
    faces = [facet for facet in FACETS[family] if len(facet) == 4]
    groups = [*ALL_EDGES[family], *faces, tuple(range(len(corners)))]
    nodes = np.vstack([corners, *(corners[list(group)].mean(axis=0) for group in groups)])

    # A simplex limits the sum of its exponents; a product of cells limits each factor's sum.
    factors = {"triangle": ["01"], "tetra": ["012"], "wedge": ["01", "2"]}.get(family)
    axes = _groups(" ".join(factors or "012"[: corners.shape[1]]))
    order = 1 if count == len(corners) else 2
    serendipity = count != NODE_COUNTS[family][-1]
    exponents = []
    for exponent in product(range(order + 1), repeat=corners.shape[1]):
        degrees = [sum(exponent[axis] for axis in factor) for factor in axes]
        if max(degrees) <= order and not (serendipity and degrees.count(2) > 1):
            exponents.append(exponent)
    return Shape(family, nodes[:count], np.array(exponents))
