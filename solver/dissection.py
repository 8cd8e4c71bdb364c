"""The order in which to eliminate a mesh's unknowns: patches of cells, joined two at a time.

It depends on the mesh alone, so every order and every material shares it. A *joint* is a vertex
or an edge; the edges are numbered after the vertices.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from ..common.arrays import Ints
from ..meshing.mesh import Mesh

_LEAST_EDGES = 3  # closed by one front: with fewer, Python takes longer than the arithmetic


@dataclass(frozen=True, eq=False)
class Front:
    """A dense matrix on some `joints`: the sum of some `cells` and of what `earlier` fronts left.

    The first `closed` joints touch no other cell, so this front eliminates them.
    """

    cells: Ints
    earlier: list[int]
    joints: Ints
    closed: int


@dataclass(eq=False)
class _Patch:
    """`borders` counts the edges shared with each other patch, and `waiting` those inside."""

    cells: list[int]
    fronts: list[int] = field(default_factory=list)
    borders: dict[int, int] = field(default_factory=dict)
    rim: int = 0
    waiting: int = 0


_KNOWN: "WeakKeyDictionary[Mesh, list[Front]]" = WeakKeyDictionary()


def dissect(mesh: Mesh) -> list[Front]:
    """The mesh's fronts, each after the ones that it needs."""
    if mesh not in _KNOWN:
        _KNOWN[mesh] = list(_fronts(mesh))
    return _KNOWN[mesh]


def _fronts(mesh: Mesh) -> Iterator[Front]:
    joints = np.hstack([mesh.cells, len(mesh.vertices) + mesh.cell_edges])
    # How many cells and fronts still hold each joint.
    holders, of_cell = np.bincount(joints.ravel()).tolist(), joints.tolist()
    left_open: list[list[int]] = []
    for cells, earlier in _joinings(mesh):
        held = [of_cell[cell] for cell in cells] + [left_open[front] for front in earlier]
        closed, still_open = list[int](), list[int]()
        for joint, count in Counter(joint for each in held for joint in each).items():
            holders[joint] -= count - 1
            (closed if holders[joint] == 1 else still_open).append(joint)
        left_open.append(still_open)
        yield Front(np.array(cells, np.int64), earlier, np.array(closed + still_open), len(closed))


def _joinings(mesh: Mesh) -> Iterator[tuple[list[int], list[int]]]:
    """The cells and the earlier fronts of each front. The shortest rim is always made first."""
    patches = {cell: _Patch([cell]) for cell in range(len(mesh.cells))}
    order = np.argsort(mesh.cell_edges, axis=None)
    twins = np.flatnonzero(np.diff(mesh.cell_edges.ravel()[order]) == 0)
    pairs = (order[np.c_[twins, twins + 1]] // mesh.cells.shape[1]).tolist()
    for a, b in pairs:
        for one, other in ((patches[a], b), (patches[b], a)):
            one.borders[other] = one.borders.get(other, 0) + 1
            one.rim += 1
    queue = [(patches[a].rim + patches[b].rim - 2 * patches[a].borders[b], a, b) for a, b in pairs]
    heapq.heapify(queue)
    number, fronts = len(patches), 0
    while queue:
        rim, a, b = heapq.heappop(queue)
        if a not in patches or b not in patches:
            continue
        first, second = patches.pop(a), patches.pop(b)
        waiting = first.waiting + second.waiting + first.borders.pop(b)
        del second.borders[a]
        joined = _Patch(first.cells + second.cells, first.fronts + second.fronts, {}, rim, waiting)
        for near in first.borders | second.borders:
            other = patches[near]
            shared = other.borders.pop(a, 0) + other.borders.pop(b, 0)
            other.borders[number] = joined.borders[near] = shared
            heapq.heappush(queue, (rim + other.rim - 2 * shared, number, near))
        if waiting >= _LEAST_EDGES and rim:
            yield joined.cells, joined.fronts
            joined.cells, joined.fronts, joined.waiting = [], [fronts], 0
            fronts += 1
        patches[number] = joined
        number += 1
    yield from ((patch.cells, patch.fronts) for patch in patches.values())
