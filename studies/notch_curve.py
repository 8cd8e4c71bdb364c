"""Moved to notch_curves.py."""

from .notch_curves import NotchCurve, load_fits, notch_curve, resolve_method

__all__ = ["NotchCurve", "load_fits", "notch_curve", "resolve_method"]
