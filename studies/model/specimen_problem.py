"""A specimen under its nominal stresses, as a problem on what symmetry leaves of it."""

import math
from collections.abc import Mapping

from ...meshing.specimen import Specimen
from ...solver.loads import Load
from ...solver.material import Material
from ...solver.problem import Problem, Support
from ...solver.tractions import SideLoad


def specimen_problem(
    specimen: Specimen, material: Material, stresses: Mapping[str, float], nominal: str
) -> Problem:
    """`stresses` holds the nominal stress of "tension", "bending" and "torsion", where they act."""
    section = specimen.section
    supports = [Support("base" if specimen.kind == "shoulder" else "ligament", "y")]
    if section.named("axis") and not specimen.is_shaft:
        # Bending is antisymmetric about a plate's centre line, and tension symmetric.
        supports.append(Support("axis", "y" if "bending" in stresses else "x"))
    # A shoulder's loaded end is its net section.
    at_end = {
        kind: load.net_stress(specimen)
        if specimen.kind == "shoulder"
        else load.gross_stress(specimen)
        for kind in ("tension", "bending", "torsion")
        for load in [Load(kind, stresses.get(kind, 0.0), nominal)]
    }
    state = "axisymmetric" if specimen.is_shaft else material.state
    material = Material(material.young, material.poisson, state)
    load = _end_load(specimen, **at_end)
    return Problem(
        section, (specimen.notch,), tuple(supports), (load,), material, either_meridian=False
    )


def _end_load(specimen: Specimen, tension: float, bending: float, torsion: float) -> SideLoad:
    """From the stresses at the outer fibre of the end. Bending opens the notch at +x."""
    (end,) = specimen.section.named("end")
    length, middle = abs(end.start[0] - end.end[0]), (end.start[0] + end.end[0]) / 2
    if specimen.is_shaft:
        modulus = math.pi * length**3 / 4
        return SideLoad("end", tension, moment=bending * modulus, torque=torsion * 2 * modulus)
    slope = 2 * bending / specimen.width
    return SideLoad("end", tension + slope * middle, moment=slope * length**3 / 12)
