"""The errors that studies raise, for callers to catch."""

from ..analytic.errors import InputError, SolveError

__all__ = ["InputError", "SolveError"]
