"""Linear elasticity: from a mesh to a displacement field."""

__all__: list[str] = []
