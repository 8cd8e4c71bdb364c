"""Each notch's SED and peak stress on one mesh, with their errors from two orders."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...common.arrays import Floats
from ...meshing.mesh import Mesh
from ...meshing.sections.notches import Notch
from ...postproc.averaging import Averager
from ...solver.elasticity import together
from ...solver.field import Field
from ...solver.problem import Problem
from .tips import Tip, TipFinder

ROUND_OFF = 1e-10
# From one order to the next, some cells gain energy and others lose it. Their sum counts as no less
# than their unsigned sum over this factor. It is larger at a sharp tip, where much energy merely
# passes between neighbours.
_CANCELLING_IF_SHARP, _CANCELLING_IF_ROUNDED = 200, 20
_ENERGY_OF_THE_CHANGE = 1 / 4  # its weight beside the change in energy
# The share of the change that is taken to be left. It assumes the slowest convergence that we
# meet: as order⁻⁴, at a convex corner.
_LEAST_LEFT, _SLOWEST_RATE = 0.28, 4
# Two orders can put a tip in the same wrong place while its stress is still changing. The SED may
# then be off by this times the square of that change.
_UNSETTLED_PEAK = 10


@dataclass(frozen=True, eq=False)
class Measured:
    """One notch: the SED of each rising radius, and the relative errors of those and its peak."""

    tip: Tip
    sed: Floats
    error: Floats
    peak_error: float


class Gauge:
    """Measures a problem's notches, which lie on this mesh as `meshed`.

    `floor` is added to every error, for what comparing orders on this mesh cannot show.
    """

    def __init__(
        self,
        problem: Problem,
        mesh: Mesh,
        meshed: Sequence[Notch],
        radii: Sequence[float],
        floor: float = 0.0,
    ) -> None:
        self._meshed, self._count, self._floor = meshed, len(radii), floor
        self._sought = [not notch.located for notch in problem.notches]
        self._finder = TipFinder(problem, mesh, meshed)
        self._averager = Averager(mesh, [(notch, radius) for notch in meshed for radius in radii])

    def measure(
        self, coarse: Sequence[Field], fine: Sequence[Field], least: float = 0.0
    ) -> list[Measured]:
        """The error is a share of the change in SED: about a hundredth of it is usually left.

        Two guards keep the change from vanishing by chance. One limits how far the cells'
        changes cancel. The other is the SED of the change in the field, which cannot cancel at all.
        No error is given as below `least`.
        """
        rough_tips, tips = self._finder.tips(coarse), self._finder.tips(fine)
        found = {}
        for side in {tip.side for tip in tips}:
            low, high = together(coarse, side), together(fine, side)
            shares = [self._averager.shares(f) for f in (low, high, _difference(low, high))]
            for i in (i for i, tip in enumerate(tips) if tip.side == side):
                found[i] = self._compare(i, (low, high), (rough_tips[i], tips[i]), shares)
        in_turn = (found[i] for i in range(len(tips)))
        return [replace(each, error=each.error.clip(max(least, ROUND_OFF))) for each in in_turn]

    def _compare(
        self,
        index: int,
        fields: tuple[Field, Field],
        tips: tuple[Tip, Tip],
        shares: list[list[Floats]],
    ) -> Measured:
        (rough_tip, tip), meshed = tips, self._meshed[index]
        cancelling = _CANCELLING_IF_SHARP if meshed.sharp else _CANCELLING_IF_ROUNDED
        orders = [field.blocks[0].shape.order for field in fields]
        left = max((orders[0] / orders[1]) ** _SLOWEST_RATE, _LEAST_LEFT)
        seds, errors = [], []
        for volume in range(index * self._count, (index + 1) * self._count):
            low, high, change = (each[volume] for each in shares)
            rough, sed = (
                self._averager.moved(field, volume, cells.sum(), at.notch)
                if at.notch != meshed and at.gain < 1
                else float(cells.sum())
                for field, cells, at in zip(fields, (low, high), tips, strict=True)
            )
            guards = np.abs(low - high).sum() / cancelling, change.sum() * _ENERGY_OF_THE_CHANGE
            slide = abs(sed - high.sum() - rough + low.sum())  # what the tip's own change causes
            error = left * max(abs(rough - sed), slide, *guards) / (abs(sed) or 1) + self._floor
            # The SED at a moved tip is extrapolated. It may be off by about the gain in stress².
            errors.append(error + 2 * tip.gain)
            seds.append(sed)
        peak_error = abs((rough_tip.stress or 0) / tip.stress - 1) if tip.stress else 0.0
        unsure = _UNSETTLED_PEAK * peak_error**2 * self._sought[index]
        return Measured(tip, np.array(seds), np.maximum(errors, unsure), peak_error)


def _difference(coarse: Field, fine: Field) -> Field:
    (low,), (high,) = coarse.blocks, fine.blocks
    raised = np.empty_like(fine.displacement)
    raised[high.cells] = low.shape.table(high.shape.nodes)[0] @ coarse.displacement[low.cells]
    return replace(fine, displacement=fine.displacement - raised)
