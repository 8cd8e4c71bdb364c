"""The case, and what users do with it."""
