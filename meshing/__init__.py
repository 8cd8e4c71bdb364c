"""Specimen geometry and its meshes."""
