"""Run a program under `patch_scipy`, and otherwise as the command `python` would."""

import builtins
import multiprocessing
import multiprocessing.spawn
import os
import pkgutil
import runpy
import sys
from collections.abc import Callable
from importlib.machinery import SourceFileLoader
from types import ModuleType, TracebackType
from typing import Any

from ._patch import patch_scipy

# Python itself calls this for `-m` and for a folder. The public functions of runpy restore
# `__main__` and `sys.argv` when they return, while threads and exit handlers may still need them.
_run_as_main = runpy._run_module_as_main  # type: ignore[attr-defined]


class _PatchOnArrival:
    """Patches the process that unpickles it."""

    def __reduce__(self) -> tuple[Callable[[], None], tuple[()]]:
        return patch_with_workers, ()


def patch_with_workers() -> None:
    """Patch this process for good, and the workers that `multiprocessing` starts from it."""
    patch_scipy()
    # A worker that is not a fork unpickles these data before it imports the main module.
    usual_data = multiprocessing.spawn.get_preparation_data

    def preparation_data(name: str) -> dict[str, Any]:
        return {**usual_data(name), "ggdfast": _PatchOnArrival()}

    multiprocessing.spawn.get_preparation_data = preparation_data
    if "forkserver" in multiprocessing.get_all_start_methods():
        multiprocessing.set_forkserver_preload([])  # or it would import the main module unpatched


def _hide_our_frames() -> None:
    """Make the report of the exception that is under way begin in the program."""
    usual_hook = sys.excepthook

    def hook(kind: type[BaseException], error: BaseException, frames: TracebackType | None) -> None:
        sys.excepthook, entry = usual_hook, frames
        while entry:
            if entry.tb_frame.f_globals is globals():
                frames = entry.tb_next
            entry = entry.tb_next
        usual_hook(kind, error.with_traceback(frames), frames)

    sys.excepthook = hook


def _run(argv: list[str], start: Callable[[dict[str, Any]], object]) -> None:
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main).update(__builtins__=builtins, __annotations__={})
    sys.argv[:] = argv
    try:
        start(vars(main))
    except SystemExit:
        raise
    except BaseException:
        _hide_our_frames()
        raise


def run_module(name: str, arguments: list[str]) -> None:
    patch_with_workers()
    _run(["-m", *arguments], lambda _: _run_as_main(name))


def run_script(name: str, arguments: list[str]) -> None:
    """The script may also be a folder or a zip file that holds a `__main__.py`."""
    path = os.path.join(os.getcwd(), name)
    patch_with_workers()
    if not sys.flags.safe_path:
        del sys.path[0]  # the working directory, which `-m ggdfast` has put there
    if pkgutil.get_importer(path):
        sys.path.insert(0, path)
        _run([name, *arguments], lambda _: _run_as_main("__main__", False))
        return
    if not sys.flags.safe_path:
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
    loader = SourceFileLoader("__main__", path)
    try:
        source = loader.get_data(path)
    except OSError as error:
        reason = f"[Errno {error.errno}] {error.strerror}"
        print(f"{sys.orig_argv[0]}: can't open file {path!r}: {reason}", file=sys.stderr)
        sys.exit(2)

    def start(scope: dict[str, Any]) -> None:
        scope.update(__file__=path, __cached__=None, __loader__=loader)
        exec(compile(source, path, "exec", dont_inherit=True), scope)

    _run([name, *arguments], start)
