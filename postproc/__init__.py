"""From a displacement field to energies, stresses and intensity factors."""

__all__: list[str] = []
