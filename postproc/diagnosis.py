"""Whether an imported field can be trusted in a control volume."""

import math
from dataclasses import replace

import numpy as np

from ..analytic.errors import InputError
from ..solver.field import Field, invert, reference_gradient
from .clipping import clip
from .control_volume import ControlVolume
from .element_size import element_size
from .region import Region

# How far from the material a tip may be, in control radii: users round its coordinates.
_TIP_TOLERANCE = 0.05
# Elements per control radius at the tip, by order, below which the mesh is called coarse.
_NEEDED = {1: 32, 2: 2}
_SIZE_SLACK = 1.3


def around_tip(field: Field, volume: ControlVolume) -> tuple[Region, ControlVolume]:
    """The material very close to the tip, and the small volume that holds it."""
    reach = _TIP_TOLERANCE * volume.radius
    probe = replace(volume, radius=reach, root_radius=0.0, slice=min(volume.slice, 2 * reach))
    return clip(field, probe), probe


def check_volume(clipped: Region, volume: ControlVolume, tip: str) -> list[str]:
    """Refuse a volume with no meaningful SED, and warn of a doubtful one; `tip` is for messages."""
    close, probe = around_tip(clipped.field, volume)
    if close.empty:
        raise InputError(
            f"the tip {tip} is outside the mesh: there is no material within {probe.radius:.3g}"
        )
    if clipped.empty:
        raise InputError(f"the control volume at {tip} is empty: bisector must point into material")
    if not math.isfinite(clipped.sed):
        raise InputError(f"some nodes near the tip {tip} have no displacements, or not finite ones")
    _require_sound_elements(clipped, tip)

    warnings = []
    if clipped.sed == 0:
        warnings.append(f"nothing is strained near {tip}: check step and field")
    order = min(block.shape.order for block, _ in close.elements())
    size = element_size(close, probe)
    # At a blunt root the field varies over the root radius, however thin the volume is.
    largest = max(volume.radius, volume.root_radius / 4) / _NEEDED[order]
    if size > _SIZE_SLACK * largest:
        warnings.append(
            f"the mesh is too coarse for control_radius {volume.radius:g}: the elements at {tip} "
            f"are of size {size:.3g}, and {'linear' if order == 1 else 'quadratic'} ones should be "
            f"at most {largest:.3g}"
        )
    whole = math.pi * probe.radius**2 * (probe.slice if volume.dimension == 3 else 1)
    is_crack = volume.root_radius == 0 and volume.angle is not None and volume.angle < 5
    if not is_crack and close.cloud.weights.sum() > 0.995 * whole:
        warnings.append(
            f"the tip {tip} has material all round it: unless it is a crack's (angle 0), "
            "it should be the root's point on the surface"
        )
    if volume.root_radius > 0:
        ahead = volume.local(close.cloud.position)[:, 0] - volume.offset
        if ahead @ close.cloud.weights < 0:
            raise InputError(f"bisector points out of the material at {tip}; reverse it")
    return warnings


def _require_sound_elements(region: Region, tip: str) -> None:
    """An element may be numbered either way round, but must not fold over or cross the axis."""
    field = region.field
    for block, cells in region.elements():
        nodes = field.points[block.cells[cells]]
        # Not at the nodes themselves, where a quarter-point element's Jacobian is zero.
        xi = 0.9 * block.shape.nodes + 0.1 * block.shape.nodes.mean(axis=0)
        jacobian, _ = invert(reference_gradient(block.shape.gradients(xi), nodes))
        if np.any(jacobian.min(axis=1) * jacobian.max(axis=1) < 0):
            raise InputError(f"an element near the tip {tip} is folded: its Jacobian changes sign")
        x = nodes[..., 0]
        if field.material.revolved and min(-x.min(), x.max()) > 1e-4 * np.ptp(x):
            raise InputError("an axisymmetric model turns about y, so it must not cross x = 0")
