"""Start a program in a new interpreter, which finds `_startup/sitecustomize.py` and patches itself.

The working directory comes first on sys.path here, and may hold a `signal.py` of the program's. So
this module, and the way to it, import next to nothing.
"""

import os
import sys

_STARTUP = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_startup")


def words_before_ours() -> list[str] | None:
    """The options in ``python <options> -m ggdfast ...``, or None if that was not the command."""
    words = sys.orig_argv[1 : len(sys.orig_argv) - len(sys.argv) + 1]
    if words[-1:] == ["ggdfast"]:
        words[-2:] = ["".join(words[-2:])]
    if not (words and words[-1].startswith("-") and words[-1].endswith("mggdfast")):
        return None
    flags = words.pop().removesuffix("mggdfast")  # as in `-um ggdfast`
    return words if flags == "-" else [*words, flags]


def is_starting_a_program() -> bool:
    """Whether Python is importing this package only on its way to the command, with arguments."""
    arguments = getattr(sys, "argv", [])
    return len(arguments) > 1 and arguments[0] == "-m" and words_before_ours() is not None


def _split_flags(arguments: list[str]) -> tuple[str, list[str]]:
    """Take the one-letter flags out of Python's own options. Return them, and all the rest."""
    flags, kept, rest = "", [], list(arguments)
    while rest and rest[0].startswith("-") and rest[0] not in ("-", "--"):
        word = rest.pop(0)
        if word.startswith("--"):
            kept += [word, rest.pop(0)] if word == "--check-hash-based-pycs" and rest else [word]
            continue
        # Flags may be joined, up to the first letter that takes a value.
        end = next((k for k, letter in enumerate(word) if letter in "cmWX"), len(word))
        flags, option = flags + word[1:end], word[end:]
        if option:
            kept += ["-" + option, rest.pop(0)] if len(option) == 1 and rest else ["-" + option]
            if option[0] in "cm":
                break
    return flags, kept + rest


def run(arguments: list[str], rvs_method: str) -> int:
    """Become ``python <arguments>``. Where a process cannot, wait for it and return its status."""
    flags, rest = _split_flags([*(words_before_ours() or []), *arguments])
    if "S" in flags:
        print("python -m ggdfast cannot take -S: it patches SciPy through `site`", file=sys.stderr)
        return 2
    environment = dict(os.environ)
    if "E" in flags or "I" in flags:
        # Both would make Python ignore PYTHONPATH. Dropping the variables has the same effect.
        environment = {k: v for k, v in environment.items() if not k.startswith("PYTHON")}
        flags = flags.replace("E", "").replace("I", "sP")
    paths = [_STARTUP, environment.get("PYTHONPATH", "")]
    environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    environment["GGDFAST_RVS_METHOD"] = rvs_method
    command = [sys.executable, *(["-" + flags] if flags else []), *rest]
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    return _wait_for(command, environment)


def _wait_for(command: list[str], environment: dict[str, str]) -> int:
    if not sys.flags.safe_path:
        del sys.path[0]  # the working directory
    import subprocess

    child = subprocess.Popen(command, env=environment)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:  # The program gets it too, and decides.
            pass
