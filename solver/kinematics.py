"""How each kind of model turns displacements into strains, and how it moves without any.

In a body of revolution x is the radius, y the axis and z the hoop direction.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..common.arrays import Floats

# A strain is a sum of terms (sign, unknown, derivative). Shears are engineering strains.
_Terms = list[tuple[int, int, int]]
D_X, D_Y, D_Z = 0, 1, 2
OVER_R = 2  # a body of revolution has no ∂/∂z: in its place, the unknown is divided by the radius

_Motions = Callable[[Floats, Floats], list[list[Floats | float]]]


@dataclass(frozen=True, eq=False)
class Kinematics:
    """The strains of one model, by name; and for a model that we solve, what holds and moves it.

    `holds` lists the unknowns that a support fixes in "x" or "y", and those that vanish on the
    "axis". `motions` gives the unknowns of each rigid mode at (x, y), and `resultants` names the
    load that would drive it.
    """

    strains: Mapping[str, _Terms]
    revolved: bool = False
    thin: bool = False
    holds: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    motions: _Motions = lambda x, y: []
    resultants: tuple[str, ...] = ()

    @cached_property
    def operator(self) -> Floats:
        """S in ε_s = S_sik ∂_k u_i."""
        terms = np.array(
            [(row, *term) for row, t in enumerate(self.strains.values()) for term in t]
        )
        rows, signs, unknowns, derivatives = terms.T
        operator = np.zeros((len(self.strains), unknowns.max() + 1, derivatives.max() + 1))
        operator[rows, unknowns, derivatives] = signs
        return operator

    @property
    def components(self) -> int:
        return int(self.operator.shape[1])

    @cached_property
    def normal(self) -> Floats:
        """1 for each normal strain, and 0 for each shear."""
        return np.array([name[0] == name[1] for name in self.strains], dtype=float)

    @property
    def outward(self) -> int | None:
        """The unknown that stretches the hoops of a body of revolution, if it has one."""
        return self.strains["zz"][0][1] if self.revolved and "zz" in self.strains else None

    def weight(self, x: Floats) -> Floats:
        """What turns an area of the section into a volume, or a length into an area."""
        return 2 * np.pi * np.abs(x) if self.revolved else np.ones_like(x)

    def rigid_modes(self, points: Floats, origin: Floats) -> Floats:
        """The modes at points (..., 2), turning about `origin`, as (modes, ..., components)."""
        local = points - origin * (not self.revolved, 1)
        motions = self.motions(local[..., 0], local[..., 1])
        modes = np.empty((len(motions), *local.shape[:-1], self.components))
        for mode, motion in zip(modes, motions, strict=True):
            for component, amount in enumerate(motion):
                mode[..., component] = amount
        return modes


_IN_PLANE = {"xx": [(1, 0, D_X)], "yy": [(1, 1, D_Y)], "xy": [(1, 0, D_Y), (1, 1, D_X)]}
_PLANE = Kinematics(
    _IN_PLANE,
    holds={"x": (0,), "y": (1,)},
    motions=lambda x, y: [[1, 0], [0, 1], [-y, x]],
    resultants=("force along x", "force along y", "moment"),
)


def _twist(unknown: int) -> dict[str, _Terms]:
    return {"xz": [(1, unknown, D_X), (-1, unknown, OVER_R)], "yz": [(1, unknown, D_Y)]}


KINEMATICS = {
    "plane-strain": _PLANE,
    "plane-stress": replace(_PLANE, thin=True),
    "axisymmetric": Kinematics(
        _IN_PLANE | {"zz": [(1, 0, OVER_R)]},
        revolved=True,
        holds={"x": (0,), "y": (1,), "axis": (0,)},
        motions=lambda x, y: [[0, 1]],
        resultants=("force along y",),
    ),
    "torsion": Kinematics(
        _twist(0),
        revolved=True,
        holds={"x": (), "y": (0,), "axis": (0,)},
        motions=lambda x, y: [[x]],
        resultants=("torque",),
    ),
    # u = (U cos θ, W cos θ, V sin θ) in x, y and z. The unknowns are U, W and the hoop stretch
    # S = U + V, so that the axis needs only W = S = 0, and no constraint between unknowns.
    "bending": Kinematics(
        _IN_PLANE
        | {
            "zz": [(1, 2, OVER_R)],
            "xz": [(1, 2, D_X), (-1, 0, D_X), (-1, 2, OVER_R)],
            "yz": [(1, 2, D_Y), (-1, 0, D_Y), (-1, 1, OVER_R)],
        },
        revolved=True,
        holds={"x": (0, 2), "y": (1,), "axis": (1, 2)},
        motions=lambda x, y: [[1, 0, 0], [-y, x, 0]],
        resultants=("force along x", "bending moment"),
    ),
    # The sum of those three on θ = 0, where bending has no hoop shear: U, W, S and the twist.
    "meridian": Kinematics(_IN_PLANE | {"zz": [(1, 2, OVER_R)]} | _twist(3), revolved=True),
    # Other solvers' fields:
    "antiplane": Kinematics({"xz": [(1, 0, D_X)], "yz": [(1, 0, D_Y)]}),
    "solid": Kinematics(
        _IN_PLANE
        | {"zz": [(1, 2, D_Z)], "xz": [(1, 0, D_Z), (1, 2, D_X)], "yz": [(1, 1, D_Z), (1, 2, D_Y)]}
    ),
}
# What each unknown of a shaft's three models adds to those of the "meridian".
TO_MERIDIAN = {
    "axisymmetric": np.array([[1.0, 0, 1, 0], [0, 1, 0, 0]]),
    "bending": np.eye(3, 4),
    "torsion": np.eye(1, 4, 3),
}
