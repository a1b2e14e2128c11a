"""The command line: a check of the installation, or a program under `patch_scipy`."""

import os
import sys

from . import __version__

USAGE = """\
usage: python -m ggdfast                      time every sampler, and test its law
       python -m ggdfast script.py [args]     run a script with ggdfast in SciPy's place
       python -m ggdfast -m module [args]     run a module in the same way
       python -m ggdfast --help | --version"""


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
    from ._runner import run_module, run_script

    if not first.startswith("-"):
        run_script(first, arguments[1:])
    elif first == "-m" and len(arguments) > 1:
        run_module(arguments[1], arguments[2:])
    else:
        problem = "-m needs the name of a module" if first == "-m" else f"unknown option {first}"
        print(f"{problem}\n{USAGE}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
