"""The command line: arguments in, tables and JSON out."""

__all__: list[str] = []
