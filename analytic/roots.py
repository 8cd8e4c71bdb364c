"""A root finder for cheap functions: loading SciPy's takes longer than a whole solve."""

from collections.abc import Callable


def bisect(function: Callable[[float], float], low: float, high: float) -> float:
    """The root between two points at which the function has opposite signs, to the last digit."""
    at_low, at_high = function(low), function(high)
    if at_low == 0 or at_high == 0:
        return low if at_low == 0 else high
    if (at_low > 0) == (at_high > 0):
        raise ValueError(f"no sign change between {low} and {high}")
    while low < (middle := (low + high) / 2) < high:
        if (function(middle) > 0) == (at_low > 0):
            low = middle
        else:
            high = middle
    return low
