"""The command line: a check of the installation, or a program with ggdfast in SciPy's place."""

import os
import sys

from . import __version__
from ._runner import run

USAGE = """\
usage: python -m ggdfast                       time every sampler, and test its law
       python -m ggdfast [--fast] arguments    run `python arguments` with ggdfast in SciPy's place
       python -m ggdfast --help | --version

The arguments are any that python takes: script.py, -m module, -c command, and its options.
A seed gives SciPy's values. With --fast it gives others, and draws are faster still."""


def report(option: str | None) -> int:
    """Print the check, the help or the version."""
    if option is None:
        from ._self_check import main as self_check

        return self_check()
    print(f"ggdfast {__version__}" if option == "--version" else USAGE, flush=True)
    return 0


def main(arguments: list[str]) -> int:
    first = arguments[0] if arguments else None
    if first is None or first in ("-h", "--help", "--version"):
        try:
            return report(first)
        except BrokenPipeError:
            # Python flushes the stream once more when it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
    return run(arguments[1:], "auto") if first == "--fast" else run(arguments, "scipy")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
