"""Readers of other solvers' result files."""
