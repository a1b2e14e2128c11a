"""The command line: a check of the installation."""

import sys

from ._self_check import main

if __name__ == "__main__":
    sys.exit(main())
