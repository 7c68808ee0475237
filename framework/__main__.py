"""`python -m flexshop` is the `flexshop` command."""

from .cli.app import main

if __name__ == "__main__":
    main()
