"""Specimen geometry and its meshes."""

__all__: list[str] = []
