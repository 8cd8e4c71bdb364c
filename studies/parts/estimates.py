"""A part's error estimates, with what comparing two orders at one notch can miss."""

from collections.abc import Sequence

import numpy as np

from ...common.arrays import Floats
from ...meshing.sections.section import Section
from ..model.measuring import Measured
from ..model.refinement import Refined
from ..model.tips import sliding_errors

_SHARED = 0.5  # of the largest error in stress at any notch: what every other may have too
_IDLE = 1e-3  # of the typical stress in a control volume: a lower peak is lost in the errors
_IF_IDLE = 0.05  # the error that is then given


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
    slides = [sliding_errors(section, measured.tip.notch, radii) for measured in run.notches]
    idle = [[_IF_IDLE * idle_root(run, measured)] for measured in run.notches]
    return np.asarray(np.maximum(errors, np.maximum(slides, idle)))


def idle_root(run: Refined, measured: Measured) -> bool:
    """Whether a rounded root bears no stress to place its tip by, though its volume bears some."""
    typical = np.sqrt(2 * run.fields[0].material.young * measured.sed.max(initial=0))
    return measured.tip.stress is not None and bool(abs(measured.tip.stress) < _IDLE * typical)
