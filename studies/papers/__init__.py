"""The five papers, recomputed."""
