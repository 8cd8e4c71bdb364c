"""Closed forms for the scatter of the control radius, and of the strength predicted with it.

Benedetti, Dallago and Santus (2020), Eq. 12 to 22. Lengths are in units of the bar's outer radius.
ν, the NCV, is the radius's coefficient of variation over Σ, that of the tests. The equations are
fits to Monte Carlo runs and hold within the limits that `violations` checks.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from .scatter_tables import LEVELS, ScatterTables
from .skew_normal import Distribution

MAX_ROOT_RADIUS = 0.2
RADIUS_RANGE = (0.0025, 0.08)


@dataclass(frozen=True)
class InputScatter:
    """The scatter of the plain and the notched tests, as Σ (Eq. 13) and κ (Eq. 12)."""

    equivalent: float
    ratio: float

    @classmethod
    def of(cls, plain: Distribution, notched: Distribution) -> "InputScatter":
        """Σ = √((r² + r_N²)/2) and κ = r_N / r, where r is a coefficient of variation."""
        ratio = notched.variation / plain.variation if plain.deviation else math.inf
        return cls(math.hypot(plain.variation, notched.variation) / math.sqrt(2), ratio)

    @property
    def plain_variation(self) -> float:
        """r = Σ √(2 / (1 + κ²)), Eq. 20."""
        return self.equivalent * math.sqrt(2 / (1 + self.ratio**2))


def limit_control_radius(row: Sequence[float], root_radius: float) -> float:
    """R₁ = b₁ R + b₂ R², the control radius at which a notch has the row's ν (Eq. 15)."""
    b1, b2 = row
    return b1 * root_radius + b2 * root_radius**2


def normalised_variation(
    sharp_ncv: float, row: Sequence[float], root_radius: float, control_radius: float
) -> float:
    """ν = ν₀ + n₁ R / R₁^n₃ + n₂ R² / R₁^n₄ (Eq. 17)."""
    n1, n2, n3, n4 = row
    linear = n1 * root_radius / math.pow(control_radius, n3)
    return sharp_ncv + linear + n2 * root_radius**2 / math.pow(control_radius, n4)


def mean_ratio(row: Sequence[float], scatter: InputScatter) -> float:
    """μ / R₁ = cosh(Σ / (m₁ + m₂ κ)) (Eq. 18)."""
    m1, m2 = row
    return math.cosh(scatter.equivalent / (m1 + m2 * scatter.ratio))


def radius_skewness(row: Sequence[float], scatter: InputScatter) -> float:
    """sk = (s₁ + s₂ κ) sinh(Σ / (s₃ + s₄ κ)) (Eq. 19)."""
    s1, s2, s3, s4 = row
    return (s1 + s2 * scatter.ratio) * math.sinh(scatter.equivalent / (s3 + s4 * scatter.ratio))


def added_strength_ncv(row: Sequence[float], ratio: float, bluntness: float) -> float:
    """1 / (f₁ + f₂ κ + (f₃ + f₄ κ) (R/R₁)²): what the radius's scatter adds in Eq. 22."""
    f1, f2, f3, f4 = row
    return 1 / (f1 + f2 * ratio + (f3 + f4 * ratio) * bluntness**2)


def radius_distribution(
    tables: ScatterTables, scatter: InputScatter, root_radius: float, control_radius: float
) -> Distribution:
    """The control radius's moments (Eq. 14 and 17 to 19), from the mean strengths' radius."""
    ncv = normalised_variation(tables.sharp_ncv, tables.ncv, root_radius, control_radius)
    mean = control_radius * _at(ncv, tables, [mean_ratio(row, scatter) for row in tables.mean])
    rows = [radius_skewness(row, scatter) for row in tables.skewness]
    # Skewness is strongly curved in ν: the paper's 0.1590 (Eq. A.7) needs a cubic, not a chord.
    inside = ncv <= LEVELS[-1]
    skewness = (
        float(PchipInterpolator(tables.levels, rows)(ncv)) if inside else _at(ncv, tables, rows)
    )
    return Distribution(mean, ncv * scatter.equivalent * mean, skewness)


def added_strength_variation(
    tables: ScatterTables, scatter: InputScatter, ncv: float, bluntness: float
) -> float:
    """What a notch's coefficient of variation has over the plain strength's (Eq. 22).

    `bluntness` is that notch's root radius over the control radius; `ncv` is the calibration's.
    """
    added = [added_strength_ncv(row, scatter.ratio, bluntness) for row in tables.strength]
    return scatter.equivalent * _at(ncv, tables, added)


def largest_root_radius(tables: ScatterTables, ncv: float, control_radius: float) -> float:
    """The bluntest notch that keeps ν: R = (√(b₁² + 4 b₂ R₁) − b₁) / (2 b₂) (Eq. 16).

    Linear between the tabulated ν, and from a sharp notch at ν₀, which errs on the sharp side.
    Never above `MAX_ROOT_RADIUS`, where the fits end.
    """
    radii = [0.0]
    for b1, b2 in tables.limit:
        discriminant = max(b1**2 + 4 * b2 * control_radius, 0.0)
        radii.append(2 * control_radius / (b1 + math.sqrt(discriminant)))
    return min(float(np.interp(ncv, tables.levels, radii)), MAX_ROOT_RADIUS)


def violations(
    scatter: InputScatter, root_radius: float, control_radius: float, ncv: float
) -> tuple[str, ...]:
    """The limits of Table 7, and of Eq. 14 on ν, that these values break."""
    limits = [
        ("the tests' equivalent variation Σ", scatter.equivalent, 0.0, 0.1),
        ("the ratio κ of notched to plain variation", scatter.ratio, 0.5, 2.0),
        ("control radius / outer radius", control_radius, *RADIUS_RANGE),
        ("root radius / outer radius", root_radius, 0.0, MAX_ROOT_RADIUS),
        ("the normalised scatter ν", ncv, 0.0, LEVELS[-1]),
    ]
    return tuple(
        f"{name} is {value:.3g}, " + (f"below {low:g}" if value < low else f"above {high:g}")
        for name, value, low, high in limits
        if not low * (1 - 1e-9) <= value <= high * (1 + 1e-9)
    )


def far_outside(scatter: InputScatter, ncv: float) -> bool:
    """Whether the fits mean nothing here; Eq. 22, for one, has a pole from κ = 4 on."""
    return not (0 < scatter.equivalent <= 0.15 and 0.25 <= scatter.ratio <= 3 and ncv <= 10)


def _at(ncv: float, tables: ScatterTables, values: Sequence[float]) -> float:
    """Piecewise linear in ν, as in the paper's appendix, and continued beyond the last row."""
    beyond = max(ncv - LEVELS[-1], 0.0) * (values[-1] - values[-2])
    return float(np.interp(ncv, tables.levels, values)) + beyond
