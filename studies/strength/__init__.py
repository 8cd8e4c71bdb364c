"""Notched strength by each criterion."""
