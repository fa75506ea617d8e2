"""`python -m hxcorr` is the `hxcorr` command."""

from hxcorr._cli import main

if __name__ == "__main__":
    main()
