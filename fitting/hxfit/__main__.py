"""`python -m hxfit` is the `hxfit` command."""

from hxfit._cli import main

if __name__ == "__main__":
    main()
