"""The file's own stresses in a control volume, set beside ours from its displacements."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats, Ints
from ...solver.field import Field
from ..readers.results import Stresses
from ..readers.stresses import TENSOR
from ..region import Region
from .model import Model
from .neighbourhood import Neighbourhood
from .recovery import COMPONENTS, Ring, nodal_recoveries

# A stress that is 2.5 % off puts the SED 5 % off.
TOLERANCE = 0.018
_EXACT = 1e-3
_INDICES = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
# An element's allowance is this many times the typical misfit, in units of its roughness.
_SCATTER, _LEAST_ROUGHNESS, _MOST_ROUGHNESS = 3.0, 0.01, 2.0
# On a graded mesh, smoothing errs the same way in all elements by this share of their allowance.
_ONE_SIDED = 0.3
_LEAST_SCALE = 0.85  # no smoothing lowers a volume's stress further, but yielding does
# We smooth as the solver did if a fifth of the nodes match within this share of the roughness.
# Only the roughest elements tell, for where the field is smooth all ways agree.
_SAME_SMOOTHING, _TELLING = 0.005, {2: 40, 3: 240}  # by dimension
_AT_TIP = 4  # elements
_TINY = float(np.finfo(float).tiny)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two sets of stresses, (points, components), of which `normal` marks the normal ones.

    `element` says whose each point is. For each element, `weight` is its share of the volume, and
    `roughness` is how far a way of smoothing that we do not know could move its stress.
    `is_alike` says that we know the way: our nodal values reproduce some of the file's.
    `way` is the order of the components, and the number of our way of smoothing.
    """

    theirs: Floats
    ours: Floats
    normal: Floats
    element: Ints
    weight: Floats
    roughness: Floats
    is_alike: bool = False
    way: tuple[str, int] = ("", 0)
    spot_tolerance: float = TOLERANCE

    def mean(self, values: Floats) -> Floats:
        """Each element's mean of values at the points."""
        return np.asarray(np.bincount(self.element, values) / np.bincount(self.element))

    def size(self, stress: Floats) -> Floats:
        return np.sqrt(self.mean(np.sum(stress**2, axis=1)))

    @cached_property
    def ratios(self) -> Floats:
        """For each element, the factor on our stress that comes nearest to theirs."""
        product = self.mean(np.sum(self.theirs * self.ours, axis=1))
        return product / np.maximum(self.size(self.ours) ** 2, _TINY)

    @cached_property
    def scatter(self) -> Floats:
        """What is left in each element after the typical factor, in our units."""
        typical = float(np.median(self.ratios)) or 1.0
        return self.size(self.theirs / typical - self.ours)

    @cached_property
    def allowance(self) -> Floats:
        """Next to nothing, if we smooth as the solver did; else what is typical near the tip."""
        shares = self.scatter / np.maximum(self.roughness, _TINY**0.5)
        typical = max(np.median(shares), np.median(shares[np.argsort(-self.roughness)[:_AT_TIP]]))
        share = np.clip(_SCATTER * typical * (not self.is_alike), _LEAST_ROUGHNESS, _MOST_ROUGHNESS)
        return np.asarray(share * self.roughness)

    @cached_property
    def _trust(self) -> Floats:
        size = np.maximum(self.size(self.ours), _TINY**0.5)
        trust = self.weight * size**2 / (1 + (self.allowance / (2 * TOLERANCE * size)) ** 2)
        return np.asarray(trust / max(float(trust.sum()), _TINY))

    @property
    def scale(self) -> float:
        """The factor on our stress that fits best, where rough elements count less."""
        return float(self._trust @ self.ratios)

    @property
    def misfit(self) -> float:
        """The root mean square of the difference, over that of our stress."""
        return self._relative(self.size(self.theirs - self.ours))

    @property
    def agrees(self) -> bool:
        """No bias over the whole volume, and no spot that differs by more than smoothing could."""
        excess = np.maximum(self.size(self.theirs - self.ours) - self.allowance, 0)
        noise = self._trust * self.allowance / np.maximum(self.size(self.ours), _TINY**0.5)
        unbiased = abs(self.scale - 1) <= math.hypot(TOLERANCE, _ONE_SIDED * noise.sum(), *noise)
        energy = self.weight * self.size(self.ours) ** 2
        relieved = energy @ self.ratios < _LEAST_SCALE * energy.sum()
        return bool(unbiased and not relieved and self._relative(excess) <= self.spot_tolerance)

    def against(self, ours: Floats, scale: float = 1.0) -> "Comparison":
        """The comparison with other stresses of ours, times a factor."""
        return replace(self, ours=scale * ours, roughness=abs(scale) * self.roughness)

    def _relative(self, sizes: Floats) -> float:
        whole = self.weight @ self.size(self.ours) ** 2
        return float(np.sqrt(self.weight @ sizes**2 / max(float(whole), _TINY**0.5)))


def compare(
    model: Model,
    near: Neighbourhood,
    clipped: Region,
    field: Field,
    principal: bool = False,
    like: Comparison | None = None,
) -> Comparison | None:
    """The closest match among the orders of components and the ways of smoothing.

    `field` is that of `near`, with any material. `principal` compares only principal stresses, and
    `like` keeps to another's way. None means that the file has no stresses for most of the volume.
    """
    if (stresses := model.stored.stresses) is None:
        return None
    rings, stored, weight = _gather(near, clipped, field, stresses)
    known = np.concatenate([np.isfinite(values).all(axis=(1, 2)) for values in stored])
    if weight[known].sum() < weight.sum() / 2 or not any(np.nan_to_num(v).any() for v in stored):
        return None
    in_xy = np.array_equal(model.basis, np.eye(3)[: model.dimension])
    searches = []
    for layout in like.way[:1] if like else stresses.layouts:
        components = layout if in_xy or layout == "mises" else TENSOR
        if seen := _view(components, field.material.strain_names, principal):
            theirs = [_tensors(values, layout, model) for values in stored]
            theirs = theirs if layout == "mises" else list(map(seen[0], theirs))
            search = _comparisons(rings, theirs, stresses.at_nodes, *seen, known, weight, layout)
            if stresses.by_calculix and all(ring.block.shape.order > 1 for ring in rings):
                search = (replace(each, is_alike=True) for each in search)
            if stresses.by_calculix and field.material.state == "plane-stress":
                # CalculiX's plate is a solid. Even a thin one differs at the very tip, harmlessly.
                search = (replace(each, spot_tolerance=2 * TOLERANCE) for each in search)
            searches.append(search)
    if like:
        return next((each for each in chain(*searches) if each.way == like.way), None)
    # The commonest way rules out most orders of the components, which saves trying the others.
    firsts = {first: search for search in searches if (first := next(search, None))}
    if not firsts:
        return None
    best = min(firsts, key=_rank)
    limit = 2 * np.median(best.scatter)
    others = chain(*(rest for first, rest in firsts.items() if np.median(first.scatter) <= limit))
    while best.misfit > _EXACT and (other := next(others, None)):
        best = min(best, other, key=_rank)
    return best


def _rank(comparison: Comparison) -> tuple[bool, float]:
    return not comparison.is_alike, float(np.median(comparison.scatter))


def _gather(
    near: Neighbourhood, clipped: Region, field: Field, stresses: Stresses
) -> tuple[list[Ring], list[Floats], Floats]:
    """Each block's ring, the file's values in its inner elements, and their weights."""
    shares = clipped.shares()
    touched = np.zeros(len(field.points), dtype=bool)
    for block, share in zip(field.blocks, shares, strict=True):
        touched[block.cells[share > 0]] = True
    rings, stored, weights = [], [], []
    for block, source, share in zip(field.blocks, near.sources, shares, strict=True):
        if len(cells := np.flatnonzero(touched[block.cells].any(axis=1))):
            ring = Ring(field, block, cells, np.flatnonzero(share[cells] > 0), source.nodes[cells])
            inner = source[cells[ring.inner]]
            at_nodes = stresses.at_nodes
            keys = inner.nodes[:, : ring.corners] if at_nodes else np.asarray(inner.ids)[:, None]
            values = stresses.values(keys.ravel()).astype(float)
            rings.append(ring)
            stored.append(values.reshape(*keys.shape, values.shape[1]))
            weights.append(share[cells[ring.inner]])
    return rings, stored, np.concatenate(weights)


def _tensors(values: Floats, layout: str, model: Model) -> Floats:
    """The file's components in our order and the model's axes; those that it lacks are 0."""
    if layout == "mises":
        return np.abs(values)
    tensors = np.zeros((*values.shape[:-1], len(COMPONENTS)))
    tensors[..., [COMPONENTS.index(name) for name in layout.split()]] = values
    if np.array_equal(model.basis, np.eye(3)[: model.dimension]):
        return tensors
    axes = np.vstack([model.basis, np.cross(*model.basis)])
    return np.asarray((axes @ tensors[..., _INDICES] @ axes.T)[..., _ROWS, _COLUMNS])


def _view(
    layout: str, names: tuple[str, ...], principal: bool
) -> tuple[Callable[[Floats], Floats], Floats] | None:
    """What can be compared of a tensor, and which of those numbers are normal stresses."""
    if layout == "mises":
        return _mises, np.zeros(1)
    shared = [COMPONENTS.index(name) for name in names if name in layout]
    if principal and len(shared) == len(names):
        size = 2 if set(names) == {"xx", "yy", "xy"} else 3
        return partial(_principal, np.isin(_INDICES, shared)[:size, :size]), np.ones(size)
    if principal or not shared:
        return None
    normal = np.array(shared) < 3
    return lambda tensors: tensors[..., shared] * np.where(normal, 1, 2**0.5), normal.astype(float)


def _principal(kept: NDArray[np.bool_], tensors: Floats) -> Floats:
    matrices = tensors[..., _INDICES[: len(kept), : len(kept)]] * kept
    known = np.asarray(np.isfinite(matrices).all(axis=(-2, -1)))[..., None]
    return np.where(known, np.linalg.eigvalsh(np.where(known[..., None], matrices, 0)), np.nan)


def _mises(tensors: Floats) -> Floats:
    deviator = tensors[..., :3] - tensors[..., :3].mean(axis=-1, keepdims=True)
    squares = 1.5 * deviator**2 + 3 * tensors[..., 3:] ** 2
    return np.asarray(np.sqrt(squares.sum(axis=-1, keepdims=True)))


def _comparisons(
    rings: list[Ring],
    stored: list[Floats],
    at_nodes: bool,
    view: Callable[[Floats], Floats],
    normal: Floats,
    known: NDArray[np.bool_],
    weight: Floats,
    layout: str,
) -> Iterator[Comparison]:
    """One for each way of smoothing, on the elements where the file's values are `known`."""
    counts = np.concatenate([np.full(len(values), values.shape[1]) for values in stored])
    element = np.arange(known.sum()).repeat(counts[known])

    def flat(parts: Iterable[Floats]) -> Floats:
        return np.vstack([p.reshape(-1, len(normal)) for p in parts])[known.repeat(counts)]

    def points(parts: list[Floats]) -> Floats:
        return flat(map(Ring.to_gauss_points, rings, parts) if at_nodes else parts)

    ways = nodal_recoveries(rings, view)
    first = next(ways)
    roughness = np.concatenate([*map(_roughness, rings, first, [view] * len(rings))])[known]
    theirs, roughness, ways = points(stored), np.nan_to_num(roughness), chain([first], ways)
    if not at_nodes:
        means = (list(map(view, way)) for way in zip(*(r.means() for r in rings), strict=True))
        ways = chain(means, ([each.mean(axis=1, keepdims=True) for each in way] for way in ways))
    telling = np.isin(element, np.argsort(-roughness)[: _TELLING[rings[0].block.shape.dimension]])
    nodal, scales = flat(stored)[telling], roughness[element[telling]]
    for number, way in enumerate(ways):
        inner = [values[ring.inner] for ring, values in zip(rings, way, strict=True)]
        if np.isfinite(ours := points(inner)).all():
            alike = _is_alike(nodal, flat(inner)[telling], scales)
            yield Comparison(
                theirs, ours, normal, element, weight[known], roughness, alike, (layout, number)
            )


def _is_alike(theirs: Floats, ours: Floats, roughness: Floats) -> bool:
    """A small plastic zone spoils every element of a coarse mesh, but not yet every node."""
    sizes = np.maximum(np.linalg.norm(ours, axis=1), _TINY**0.5)
    for factor in (1.0, float(np.median(np.linalg.norm(theirs, axis=1) / sizes)) or 1.0):
        close = np.linalg.norm(theirs / factor - ours, axis=1) < _SAME_SMOOTHING * roughness
        # Ask for three distinct values: elements repeat a node, and the fitted factor matches one.
        if close.mean() >= 0.2 and len(np.unique(theirs[close], axis=0)) >= 3:
            return True
    return False


def _roughness(ring: Ring, averaged: Floats, view: Callable[[Floats], Floats]) -> Floats:
    """How far averaging moves an element's stress, with half of how much it varies inside."""
    raw = view(ring.at_gauss_points)
    moved, varied = ring.to_gauss_points(averaged) - raw, raw - raw.mean(axis=1, keepdims=True)
    return np.asarray(np.sqrt(np.sum(moved**2 + varied**2 / 4, axis=2).mean(axis=1))[ring.inner])
