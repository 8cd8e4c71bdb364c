"""Refining a problem's graded mesh until two discretisations agree at every notch."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...common.arrays import Floats
from ...common.errors import SolveError
from ...meshing.graded import Grading
from ...meshing.mesh import Mesh, require_size
from ...meshing.sections.notches import Notch
from ...meshing.sizing import Spot
from ...solver.field import Field
from ...solver.problem import Problem
from ...solver.threads import one_blas_thread
from .case_checks import MAX_ORDER
from .measuring import ROUND_OFF, Gauge, Measured
from .tips import TipFinder
from .workspace import Workspace

# A notch with under this share of the highest SED has the errors of its louder neighbours' fields.
QUIET = 1e-4
# In a large model with more than a few notches, one with under this share of the highest SED may
# have the same absolute error as one with that share: its last digits are not worth a second mesh.
_MINOR, _LARGE, _FEW = 0.2, 60_000, 8
_MOST_UNKNOWNS = 1_200_000  # of a solve that only improves on another: about 2 GB
_MOST_REMESHES = 2  # on one rung, after a tip has moved
# Times a grading's `core`: the error in a corner's last layer, too slow for two orders to show.
_UNSEEN = 1.5e-3
# On large elements two orders can agree by chance while the finer is still off by this × 10^−order.
_BY_CHANCE = 20
_SMALLER = "raise tolerance, give fewer control radii, or model a piece of the part"
_FEW_CIRCLES = 3
_RADII_PER_MESH = 32
_CLOSEST_RADII = 1.004  # as a ratio; a thinner band would take hundreds of elements


@dataclass(frozen=True, eq=False)
class Refined:
    """The finest mesh, a field for each of the problem's materials, and each of its notches."""

    mesh: Mesh
    fields: list[Field]
    notches: list[Measured]

    @property
    def dofs(self) -> int:
        return sum(field.displacement.size for field in self.fields)

    @cached_property
    def _levels(self) -> Floats:
        """Each notch's SED, or its stress squared, over the highest."""
        levels = [m.sed[0] if m.sed.size else (m.tip.stress or 0) ** 2 for m in self.notches]
        highest = max(levels, default=0) or 1
        return np.array([level / highest for level in levels], dtype=float)

    @property
    def loud(self) -> list[Measured]:
        """The notches that the tolerance applies to."""
        floor = QUIET * self._levels.max(initial=0)
        return [m for m, level in zip(self.notches, self._levels, strict=True) if level >= floor]

    def allowances(self, tolerance: float) -> Iterator[tuple[Measured, float]]:
        """Each loud notch, and the error at which refining stops for it."""
        loud, large = set(self.loud), self.dofs > _LARGE and len(self.notches) > _FEW
        for measured, level in zip(self.notches, self._levels.tolist(), strict=True):
            if measured in loud:
                relief = _MINOR / level if large and 0 < level < _MINOR else 1
                yield measured, max(tolerance, ROUND_OFF) * relief

    def shortfall(self, tolerance: float, moved: bool = False) -> float:
        """The worst error over what is allowed; if the tips were `moved`, what would be left."""
        ratios = [0.0]
        for measured, allowed in self.allowances(tolerance):
            error = measured.error.max(initial=0) - 2 * measured.tip.gain * moved
            ratios += [error / allowed, measured.peak_error / peak_tolerance(allowed)]
        return float(max(ratios))

    def astray(self, tolerance: float) -> bool:
        """Whether a tip has moved so far that its circles must be meshed again."""
        return any(m.sed.size and 4 * m.tip.gain > most for m, most in self.allowances(tolerance))


@one_blas_thread()
def refine(
    problem: Problem,
    radii: tuple[float, ...],
    tolerance: float,
    workspace: Workspace,
    follow: bool = True,
    solved: Callable[[], None] = lambda: None,
) -> Refined:
    """Raise the order, then refine the mesh, until the tolerance holds; or return the best.

    `radii` rise. Unless the mesh is to `follow` their circles, the volumes are clipped.
    `solved` is called after each comparison.
    """
    best, failure = None, SolveError("no mesh was tried")
    notches: Sequence[Notch] = problem.notches
    # Bands between many circles keep elements small, and finding a tip needs small ones.
    roomy = 0 < len(radii) <= _FEW_CIRCLES and all(notch.located for notch in notches)
    for grading, orders in _ladder(tolerance, roomy):
        try:
            if radii and not all(notch.located for notch in notches):
                notches = _scout(problem, radii, grading, orders[0], workspace)
            for _ in range(1 + _MOST_REMESHES):
                mesh = _mesh(problem, notches, radii, grading, workspace, follow)
                if best is None:
                    require_size(_unknowns(problem, mesh, orders[1]), _SMALLER)
                elif _unknowns(problem, mesh, orders[1]) > _MOST_UNKNOWNS:
                    return best
                for attempt in _climb(problem, mesh, notches, radii, orders, workspace, grading):
                    solved()
                    if best is None or attempt.shortfall(tolerance) < best.shortfall(tolerance):
                        best = attempt
                    if best.shortfall(tolerance) <= 1:
                        return best
                    if astray := attempt.astray(tolerance):
                        break
                notches = [measured.tip.notch for measured in attempt.notches]
                if not astray:
                    break
                if attempt.shortfall(tolerance, moved=True) > 1:
                    orders = orders[-2:]
        except SolveError as error:  # an inverted element, which a finer mesh may not have
            failure = error
    if best is None:
        raise failure
    return best


def group_radii(radii: Iterable[float]) -> list[tuple[float, ...]]:
    """Rising radii, in as few groups as can each be the bands of one mesh: nearly always one."""
    groups: list[list[float]] = [[]]
    for radius in sorted(set(radii)):
        for group in groups:
            if not group or (len(group) < _RADII_PER_MESH and radius > _CLOSEST_RADII * group[-1]):
                group.append(radius)
                break
        else:
            groups.append([radius])
    return [tuple(group) for group in groups]


def peak_tolerance(tolerance: float) -> float:
    """A stress at a point converges as the square root of an energy."""
    return 0.3 * math.sqrt(tolerance)


def _ladder(tolerance: float, roomy: bool) -> Iterator[tuple[Grading, Sequence[int]]]:
    """The first rung usually gives the accuracy that is asked for."""
    digits = -math.log10(max(tolerance, ROUND_OFF))
    order = min(max(round(digits) - 1, 3), MAX_ORDER - 2)
    grading = Grading(core=min(30 * 10**-digits, 1e-4))
    if roomy and order + 5 <= MAX_ORDER:  # larger elements of a higher order are quicker
        grading, order = Grading(1.3, 0.37, grading.core), order + 1
    # Orders go up by two: neighbouring ones can agree by chance, and hide a slow singular term.
    yield grading, range(order, min(order + 4, MAX_ORDER) + 1, 2)
    for growth, ratio in ((0.75, 0.55), (0.5, 0.7)):
        grading = Grading(growth, ratio, grading.core / 10)
        yield grading, (MAX_ORDER - 4, MAX_ORDER - 2, MAX_ORDER)


def _unknowns(problem: Problem, mesh: Mesh, order: int) -> float:
    """About how many the largest of the problem's models has."""
    return len(mesh.cells) * order**2 / 2 * max(each.components for each in problem.materials)


def _scout(
    problem: Problem, radii: tuple[float, ...], grading: Grading, order: int, workspace: Workspace
) -> list[Notch]:
    """A first solve, to find the tips that the control circles must be drawn about."""
    mesh = workspace.mesh(problem, dict.fromkeys(problem.notches, radii), grading)
    require_size(_unknowns(problem, mesh, order + 2), _SMALLER)
    fields = workspace.fields(problem, mesh, order)
    return [tip.notch for tip in TipFinder(problem, mesh, problem.notches).tips(fields)]


def _mesh(
    problem: Problem,
    notches: Sequence[Notch],
    radii: tuple[float, ...],
    grading: Grading,
    workspace: Workspace,
    follow: bool,
) -> Mesh:
    if follow or not radii:
        return workspace.mesh(problem, dict.fromkeys(notches, radii), grading)
    spots = tuple(
        Spot(notch.tip, grading.growth * max(radii[0], _half_width(notch) / 8) / 2)
        for notch in notches
    )
    return workspace.mesh(problem, dict.fromkeys(notches, ()), grading, spots)


def _half_width(notch: Notch) -> float:
    return notch.root_radius * float(np.cos(np.radians(notch.angle / 2)))


def _climb(
    problem: Problem,
    mesh: Mesh,
    notches: Sequence[Notch],
    radii: tuple[float, ...],
    orders: Sequence[int],
    workspace: Workspace,
    grading: Grading,
) -> Iterator[Refined]:
    """Each order on one mesh, against the one before."""
    gauge = Gauge(problem, mesh, notches, radii, _UNSEEN * grading.core)
    coarse = workspace.fields(problem, mesh, orders[0])
    for order in orders[1:]:
        if order != orders[1] and _unknowns(problem, mesh, order) > _MOST_UNKNOWNS:
            return
        fine = workspace.fields(problem, mesh, order)
        least = _BY_CHANCE * 10.0**-order * (grading.growth > 1)
        yield Refined(mesh, fine, gauge.measure(coarse, fine, least))
        coarse = fine
