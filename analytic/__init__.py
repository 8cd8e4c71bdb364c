"""Closed forms and published fits."""
