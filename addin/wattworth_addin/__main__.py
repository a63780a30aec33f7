"""`python -m wattworth_addin`, for where the `wattworth` command is not on the path."""

from wattworth_addin.cli import main

if __name__ == "__main__":
    main()
