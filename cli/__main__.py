"""`python -m notchbench.cli`, for when the `notchbench` script is not on the path."""

from .app import main

if __name__ == "__main__":
    main()
