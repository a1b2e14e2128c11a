"""Patches SciPy in a process of `python -m ggdfast`, as soon as the program has imported it.

The command puts this folder on PYTHONPATH, so Python runs this file when it starts, and so does
every Python that the program starts. Such a child may be an older Python, or lack ggdfast. So this
file uses no recent syntax, and imports nothing that Python has not loaded by then.
"""

import os
import sys

TYPE_CHECKING = False  # Importing `typing` would take milliseconds.
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType
    from typing import Any

_WATCHED = ("scipy.special", "scipy.stats", "ggdfast.special", "ggdfast.stats")
_RVS_METHOD: "Any" = os.environ.get("GGDFAST_RVS_METHOD", "scipy")


def _has_ggdfast() -> bool:
    """Whether this Python can import a ggdfast that is recent enough to have this file."""
    from importlib.util import find_spec

    spec = find_spec("ggdfast")
    if spec is None or spec.origin is None:
        return False
    return os.path.isdir(os.path.join(os.path.dirname(spec.origin), "_startup"))


class Watcher:
    """An import finder that leaves the finding to the others, and notes when a load has ended."""

    def __init__(self) -> None:
        self.loading: set[str] = set()
        self.unpatched: set[str] = set()

    def find_spec(self, name: str, path: "Any" = None, target: "Any" = None) -> "ModuleSpec | None":
        if name not in _WATCHED:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            spec = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                self.watch(spec.loader, name)
                return spec
        return None

    def watch(self, loader: "Any", name: str) -> None:
        usual_load = loader.exec_module

        def load(module: "ModuleType") -> None:
            loader.exec_module = usual_load  # The loader of an archive serves other modules too.
            self.loading.add(name)
            try:
                usual_load(module)
            finally:
                self.loading.discard(name)
            package, _, part = name.partition(".")
            if package == "scipy":
                self.unpatched.add(part)
            # If the program imports ggdfast.stats first, that is only half loaded when scipy.stats
            # is complete. The patch then waits for the end of our module.
            if part in self.unpatched and "ggdfast." + part not in self.loading:
                self.unpatched.discard(part)
                _patch(part)

        loader.exec_module = load


def _patch(part: str) -> None:
    if not _has_ggdfast():
        return
    from ggdfast._patch import swap_functions, swap_laws

    if part == "stats":
        swap_laws(_RVS_METHOD)
    else:
        swap_functions()


def _give_way() -> None:
    """Leave sys.path as it would be without the command, and run the file that this one hides."""
    here = os.path.dirname(os.path.abspath(__file__))
    sys.path[:] = [entry for entry in sys.path if os.path.abspath(entry) != here]
    ours = sys.modules.pop("sitecustomize")
    try:
        __import__("sitecustomize")
    except ImportError as error:
        if error.name != "sitecustomize":
            raise
    finally:
        sys.modules.setdefault("sitecustomize", ours)  # The import that is under way looks for it.


if __name__ == "sitecustomize":
    sys.meta_path.insert(0, Watcher())
    _give_way()
