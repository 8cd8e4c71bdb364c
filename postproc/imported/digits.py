"""How many digits a file stores, and how much their rounding moves the SED."""

from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from ...solver.quadrature import quadrature
from ..region import Patch, Region

_SAMPLE = 3000
_SINGLE, _DOUBLE = 7, 15
# Coordinates with fewer digits than this were probably round to begin with, and not cut short.
_SHORTEST_ROUNDED_POINTS = 5


def stored_digits(values: Floats) -> int:
    """The fewest significant digits that give all the values: 7 in single precision, 15 at most."""
    sample = values[:: max(1, len(values) // _SAMPLE)].astype(float).ravel()
    sample = sample[np.isfinite(sample) & (np.abs(sample) > 1e-100)]
    with np.errstate(over="ignore"):
        single = np.array_equal(sample, sample.astype(np.float32))
    mantissa = sample / 10 ** np.floor(np.log10(np.abs(sample)))
    for digits in range(1, _SINGLE if single else 13):
        scaled = mantissa * 10 ** (digits - 1)
        if np.all(np.abs(scaled - scaled.round()) <= np.abs(scaled) * (6e-8 if single else 2e-15)):
            return digits
    return _SINGLE if single else _DOUBLE


def rounding_error(region: Region, points: Floats, displacement: Floats) -> tuple[int, float]:
    """The digits of a file's points and displacements, and the relative SED error they may cause.

    The error is found by trial: the numbers are shaken within their last digit a few times.
    """
    moved_digits, point_digits = stored_digits(displacement), stored_digits(points)
    if point_digits < _SHORTEST_ROUNDED_POINTS:
        point_digits = max(point_digits, moved_digits)
    field, digits = region.field, min(moved_digits, point_digits)
    if digits == _DOUBLE or _is_affine(points, displacement):
        return digits, 0.0
    patches = tuple(
        Patch(block, cells[:: 1 + len(cells) // 500], *quadrature(block.shape.family, 2))
        for block, cells in region.elements()
    )
    random, exact = np.random.default_rng(0), Region(field, patches).sed

    def shaken(values: Floats, stored: Floats, digits: int) -> Floats:
        size = np.abs(np.nan_to_num(stored.astype(float))).clip(1e-300)
        step = 10 ** (np.floor(np.log10(size)) + 1 - digits)
        same_axes = np.array_equal(values, stored[:, : values.shape[1]], equal_nan=True)
        step = step[:, : values.shape[1]] if same_axes else step.max(axis=1, keepdims=True)
        return np.asarray(values + step * random.uniform(-0.5, 0.5, values.shape))

    trials = [
        replace(
            field,
            points=shaken(field.points, points, point_digits),
            displacement=shaken(field.displacement, displacement, moved_digits),
        )
        for _ in range(4)
    ]
    change = max(abs(Region(trial, patches).sed - exact) for trial in trials)
    return digits, change / exact if exact > 0 else 0.0


def _is_affine(points: Floats, displacement: Floats) -> bool:
    """A uniform strain that holds to round-off is exact, however short its numbers."""
    step = max(1, len(points) // _SAMPLE)
    x, u = (values[::step] - values[0].astype(float) for values in (points, displacement))
    if not (np.isfinite(x).all() and np.isfinite(u).all()):
        return False
    misfit = u - x @ np.linalg.lstsq(x, u)[0]
    return bool(np.abs(misfit).max() < 1e-12 * np.abs(u).max())
