"""What makes a case invalid, and what is valid but looks like a slip."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...common.errors import InputError, require_choice, require_range
from .keys import COMBINED, MATERIAL_KEYS

if TYPE_CHECKING:
    from .case import Case

MAX_ORDER = 10
_LOADS = {
    "bar": (*COMBINED, "combined"),
    "shoulder": (*COMBINED, "combined"),
    "double-edge": ("tension", "bending"),
    "single-edge": ("tension", "bending"),
    "centre": ("tension",),
}
_PLANE_STATES = ("plane-strain", "plane-stress")
_POSITIVE = ("width", "stress", "young", "element_size", *MATERIAL_KEYS)
_LARGE_RADIUS = 0.3  # of the ligament
_MOST_SLENDER = 2000  # a bent shaft's length in diameters; at ten times that, round-off swamps it


def check_choices(case: "Case") -> None:
    require_choice("specimen", case.specimen, _LOADS)
    require_choice("load", case.load, (*COMBINED, "combined"))
    require_choice(f"load on a {case.specimen} specimen", case.load, _LOADS[case.specimen])
    require_choice("nominal", case.nominal, ("net", "gross"))
    require_choice("state", case.state, _PLANE_STATES + ("axisymmetric",) * case.is_shaft)
    require_choice("mesh", case.mesh, ("graded", "mapped", "free"))
    if not isinstance(case.control_volume, bool):
        raise InputError(f"control_volume must be true or false; got {case.control_volume!r}")
    if case.order not in range(1, MAX_ORDER + 1):
        raise InputError(f"order must be a whole number from 1 to {MAX_ORDER}; got {case.order:g}")


def check_ranges(case: "Case") -> None:
    for key in _POSITIVE:
        if getattr(case, key) is not None:
            require_range(key, getattr(case, key), 0, ends="()")
            # These bounds keep squares and products inside floating point.
            require_range(key, getattr(case, key), 1e-30, 1e30)
    _check_combined(case)
    require_range("poisson", case.poisson, -1, 0.5, ends="()")
    require_range("tolerance", case.tolerance, 0, 1, ends="()")
    geometry = case.geometry
    for radius in case.radii:
        geometry.require_inside("control_radius", radius)
    longest = _MOST_SLENDER * 2 * geometry.ligament
    bent = case.load == "bending" or case.bending
    if case.specimen == "shoulder" and bent and geometry.length > longest:
        raise InputError(
            f"length must be at most {longest:g} in bending, which is {_MOST_SLENDER} times the "
            f"shoulder's small diameter; got {geometry.length:g}"
        )


def _check_combined(case: "Case") -> None:
    given = [key for key in COMBINED if getattr(case, key) != 0]
    for key in given:
        require_range(key, getattr(case, key), 0)
        require_range(key, getattr(case, key), 1e-30, 1e30)
    if given and case.load != "combined":
        raise InputError(
            f"{given[0]} is a stress of load combined, but load is {case.load}: "
            "set load to combined, or give stress instead"
        )
    if not given and case.load == "combined":
        raise InputError("load combined needs a stress above 0 in tension, bending or torsion")


def likely_slips(case: "Case") -> Iterator[str]:
    if case.load == "combined" and case.stress != 1:
        yield f"stress {case.stress:g} is not used: load combined has tension, bending and torsion"
    if 0 < case.angle <= math.pi:
        yield (
            f"angle {case.angle:g} is in degrees, which is nearly a crack. If it is in "
            f"radians, write {math.degrees(case.angle):.4g}"
        )


def has_torsion_values(case: "Case") -> bool:
    """Whether a combined load's mode III has material values of its own."""
    values = (case.torsion_limit, case.torsion_threshold, case.torsion_radius)
    return bool(case.torsion and any(values))


def unweighed_warnings(case: "Case") -> Iterator[str]:
    """For a study that adds up the energy of both modes in one volume."""
    if has_torsion_values(case):
        yield (
            "both modes share one control volume and one critical SED here: under a combined "
            "load, only assess and predict weigh mode III by its own limit and radius"
        )


def one_limit_warnings(case: "Case") -> Iterator[str]:
    """For a strength under both modes, in a material that is known in mode I alone."""
    if case.torsion and not case.torsion_limit:
        yield (
            "there is no torsion_limit, so torsion is judged by the critical SED and the lengths "
            f"of mode I, as if that limit were {(2 + 2 * case.poisson) ** -0.5:.2f} of plain_limit"
        )


def large_radius_warnings(case: "Case", radius: float) -> Iterator[str]:
    """For a control radius that was fitted to this specimen's strength."""
    if (share := radius / case.geometry.ligament) > _LARGE_RADIUS:
        yield (
            f"the control radius {case.unit_system.text(radius, 'length', '.3g')} is {share:.0%} "
            "of the ligament, so it describes this specimen more than its material: check "
            "nominal, or test a larger or sharper specimen"
        )
