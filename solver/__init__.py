"""Linear elasticity: from a mesh to a displacement field."""
