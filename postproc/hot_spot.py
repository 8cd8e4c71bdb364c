"""The most strained point of a model's boundary."""

import numpy as np

from ..analytic.arrays import Ints
from ..analytic.errors import InputError
from ..solver.material import Material
from .control_volume import Vector
from .elements import FACETS, is_standard
from .imported import Model, compact_field
from .readers.results import Cells

_BATCH = 4096
# Nodes are sampled a little inside their element, for a quarter-point tip has no finite strain.
_INSET = 0.02


def most_strained_point(model: Model, material: Material, sharp: bool) -> Vector:
    """The corner node of the boundary where an element's strain energy density is highest.

    Linear triangles and tetrahedra tie at all their nodes. Then a sharp tip is where the
    neighbours disagree most, and a rounded root where they are all high.
    """
    known = [cells for cells in model.cells if is_standard(cells.family, cells.nodes.shape[1])]
    if not known:
        raise InputError(f"the model has only unknown elements ({model.cells[0].family})")
    on_boundary = _boundary_corners(len(model.points), known)
    touching = [Cells(c.family, c.nodes[on_boundary[c.nodes].any(axis=1)]) for c in known]
    field, rows = compact_field(model, material, [c for c in touching if len(c.nodes)])
    highest, lowest = np.full(len(rows), -np.inf), np.full(len(rows), np.inf)
    for block in field.blocks:
        corners = block.shape.nodes[: np.max(np.concatenate(FACETS[block.shape.family])) + 1]
        xi = corners + _INSET * (corners.mean(axis=0) - corners)
        for first in range(0, len(block.cells), _BATCH):
            cells = np.arange(first, min(first + _BATCH, len(block.cells)))
            sed = field.sample(block, cells, xi).sed
            np.fmax.at(highest, block.cells[cells, : len(xi)], sed)
            np.fmin.at(lowest, block.cells[cells, : len(xi)], sed)
    highest[~on_boundary[rows]] = -np.inf
    if not highest.max(initial=0) > 0:
        raise InputError("no point of the boundary is strained: choose another --step or --field")
    tied = np.flatnonzero(highest >= highest.max() * (1 - 1e-9))
    best = tied[np.argmin(lowest[tied]) if sharp else np.argmax(lowest[tied])]
    return tuple(field.points[best].tolist())


def _boundary_corners(
    count: int, groups: list[Cells]
) -> np.ndarray[tuple[int], np.dtype[np.bool_]]:
    """Which points are corners of a facet that only one element has."""
    # A facet's key is the sum of random labels of its corners, the same in any order.
    label = np.random.default_rng(0).integers(0, 2**61, count)
    facets = [(cells.nodes, facet) for cells in groups for facet in FACETS[cells.family]]
    keys: list[Ints] = []
    for nodes, facet in facets:
        key = label[nodes[:, facet[0]]]
        for corner in facet[1:]:
            key += label[nodes[:, corner]]
        keys.append(key)
    ordered = np.concatenate(keys)
    ordered.sort()
    differs = np.concatenate([[True], ordered[1:] != ordered[:-1], [True]])
    single = ordered[differs[1:] & differs[:-1]]
    # A table of the keys' last bits dismisses nearly all inner facets without a search.
    mask = (1 << 24) - 1
    suspect = np.zeros(mask + 1, dtype=bool)
    suspect[single & mask] = True
    on_boundary = np.zeros(count, dtype=bool)
    for (nodes, facet), key in zip(facets, keys, strict=True):
        rows = np.flatnonzero(suspect[key & mask])
        rows = rows[np.isin(key[rows], single)]
        on_boundary[nodes[rows][:, facet]] = True
    return on_boundary
