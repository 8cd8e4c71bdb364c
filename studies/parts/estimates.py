"""A part's error estimates, with what comparing two orders at one notch can miss."""

import math
from collections.abc import Sequence

import numpy as np

from ...common.arrays import Floats
from ...meshing.sections.notches import SMOOTH, Notch
from ...meshing.sections.section import Section
from ..model.refinement import Refined

_SHARED = 0.5  # of the largest error in stress at any notch: what every other may have too
_AT_END, _DOUBT = 0.01, 0.002  # of a root's length: a tip this near its end may be this far off
_MOST_BY_SLIDING = 0.05


def cautious_errors(
    run: Refined, radii: Sequence[float], section: Section, tolerance: float
) -> Floats:
    """The relative errors, as (notches, radii).

    An error that reaches a notch from afar can be the same at two orders by chance, and would go
    unseen. That seldom happens at every notch, so none may claim to be far better than the worst.
    """
    if not run.notches:
        return np.empty((0, 0))
    errors = np.array([measured.error for measured in run.notches])
    stresses = np.sqrt([np.maximum(measured.sed, np.finfo(float).tiny) for measured in run.notches])
    heard = set(run.loud)
    loud = np.array([[measured in heard] for measured in run.notches])
    shared = _SHARED * (np.minimum(errors, tolerance) * stresses).max(axis=0) / stresses
    # A mere suspicion does not overrule a notch that was refined until it met the tolerance.
    errors = np.maximum(errors, np.minimum(shared, np.where(loud, tolerance, 1)))
    slides = np.array([[tip_doubt(section, measured.tip.notch)] for measured in run.notches])
    return np.asarray(np.maximum(errors, np.minimum(slides / np.array(radii), _MOST_BY_SLIDING)))


def tip_doubt(section: Section, notch: Notch) -> float:
    """How far off a tip may be that lies where its arc runs smoothly into the next side.

    The stress has an infinite slope there, which no fit can follow.
    """
    if notch.sharp or notch.closed:
        return 0.0
    length = min(sum(arc.length for arc in notch.arcs), notch.root_radius)
    for end in (notch.arcs[0].start, notch.arcs[-1].end):
        if math.dist(end, notch.tip) < _AT_END * length and any(
            corner.point == end and abs(corner.material - math.pi) < SMOOTH
            for corner in section.corners
        ):
            return _DOUBT * length
    return 0.0
