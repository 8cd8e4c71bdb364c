"""The one model that every specimen, part and joint becomes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ..meshing.corners import Restraints
from ..meshing.sections.notches import SMOOTH, Notch
from ..meshing.sections.section import Section, Side
from .kinematics import TO_MERIDIAN
from .material import Material
from .tractions import SideLoad, Traction, traction


@dataclass(frozen=True)
class Support:
    """Holds the sides named `side`, all along, in "x", "y" or "xy"."""

    side: str
    fix: str


@dataclass(frozen=True)
class Problem:
    """A section with the notches to report on, what holds and loads it, and what it is made of.

    The material's state is plane-strain, plane-stress or axisymmetric. `thickness` turns the
    forces on a plane part into stresses. A shaft's sides on x = 0 are among the section's mirrors.
    `either_meridian` is False where bending is known to stretch the drawn one, as in a specimen.
    """

    section: Section
    notches: tuple[Notch, ...]
    supports: tuple[Support, ...]
    loads: tuple[SideLoad, ...]
    material: Material
    thickness: float = 1.0
    either_meridian: bool = True

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        """One for each model to solve: a shaft's tension, bending and torsion are apart."""
        if not self.material.revolved:
            return (self.material,)
        loaded = [state for state in TO_MERIDIAN if any(load.acts_in(state) for load in self.loads)]
        return tuple(replace(self.material, state=state) for state in loaded) or (self.material,)

    def tractions(self, state: str) -> list[tuple[str, Traction]]:
        """The name of each side that is loaded in the model of this state, and its traction."""
        return [
            (load.side, traction(load, self.section.named(load.side), state, self.thickness))
            for load in self.loads
            if load.acts_in(state)
        ]

    def held(self, material: Material) -> Iterator[tuple[str, int]]:
        """Each side's name, with each of its unknowns that is zero in this material's model."""
        holds = material.kinematics.holds
        for support in self.supports:
            yield from ((support.side, i) for way in support.fix for i in holds[way])
        for name in self.section.mirrors if material.revolved else ():
            if all(side.start[0] == 0 == side.end[0] for side in self.section.named(name)):
                yield from ((name, i) for i in holds["axis"])

    @cached_property
    def restraints(self) -> Restraints:
        """What the mesher must know of the supports and loads, to find the singular corners."""
        section, fixes = self.section, dict[str, set[str]]()
        for support in self.supports:
            fixes.setdefault(support.side, set()).update(support.fix)
        mirrors = {*section.mirrors}
        mirrors |= {
            n for n, fix in fixes.items() if all(fix == {_across(s)} for s in section.named(n))
        }
        sheared = {load.side for load in self.loads if self._shears(load)}
        return Restraints(frozenset(fixes.keys() - mirrors), frozenset(mirrors), frozenset(sheared))

    def _shears(self, load: SideLoad) -> bool:
        """Whether its traction jumps at a corner in a way that no smooth stress can follow."""
        force, named = complex(*load.force), self.section.named(load.side)
        along = any(
            side.turn or abs((force / side.direction(0)).real) > SMOOTH * abs(force)
            for side in named
        )
        slanted = any(
            (corner.before.name == load.side) != (corner.after.name == load.side)
            and abs(corner.material - math.pi / 2) > SMOOTH
            for corner in self.section.corners
        )
        twisted = bool(load.torque) and any(_across(side) != "y" for side in named)
        return (bool(force) and along) or slanted or twisted


def _across(side: Side) -> str | None:
    """The axis that is normal to a side, if either is."""
    heading = side.direction(0)
    if side.turn or min(abs(heading.real), abs(heading.imag)) > 1e-9:
        return None
    return "x" if abs(heading.real) < abs(heading.imag) else "y"
