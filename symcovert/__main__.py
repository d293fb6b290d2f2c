"""`python -m symcovert`."""

from symcovert.cli import main

main()
