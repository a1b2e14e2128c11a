"""Puts our laws and ufuncs in SciPy's place, and takes them out again."""

import copy
import importlib
import threading
from types import ModuleType, TracebackType
from typing import Any, Self

LAWS = ("gennorm", "halfgennorm", "levy_stable")
UFUNCS = ("gammainc", "gammaincc", "gammaincinv", "gammainccinv")

_lock = threading.RLock()
_active: set["Patch"] = set()
_originals: list[tuple[ModuleType, str, Any]] = []


def _stand_in(ours: Any, theirs: Any) -> Any:
    """Our law; or a copy of it, if the program has given SciPy's a setting that ours lacks."""
    names = [name for name in ("parameterization", "random_state") if hasattr(ours, name)]
    settings = {name: getattr(theirs, name, getattr(ours, name)) for name in names}
    if all(getattr(ours, name) == value for name, value in settings.items()):
        return ours
    twin = copy.copy(ours)
    for name, value in settings.items():
        setattr(twin, name, value)
    return twin


def _replacements() -> list[tuple[ModuleType, str, Any]]:
    from . import special, stats

    # SciPy looks a law up in `distributions` when it is given by name, as in kstest(x, "gennorm").
    scipy_stats, by_name, scipy_special = map(
        importlib.import_module, ("scipy.stats", "scipy.stats.distributions", "scipy.special")
    )
    laws = {name: _stand_in(getattr(stats, name), getattr(scipy_stats, name)) for name in LAWS}
    result = [(module, name, laws[name]) for module in (scipy_stats, by_name) for name in LAWS]
    return result + [(scipy_special, name, getattr(special, name)) for name in UFUNCS]


class Patch:
    """One call of `patch_scipy`. SciPy is restored when the last of them has been undone."""

    def undo(self) -> None:
        """End this patch. A second call does nothing."""
        with _lock:
            _active.discard(self)
            while _originals and not _active:
                setattr(*_originals.pop())

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.undo()


def patch_scipy() -> Patch:
    """Put our laws and ufuncs in SciPy's place, for packages that call SciPy inside.

    It replaces ``gennorm``, ``halfgennorm`` and ``levy_stable`` in ``scipy.stats``, and
    ``gammainc``, ``gammaincc``, ``gammaincinv`` and ``gammainccinv`` in ``scipy.special``, at once
    and for all threads. Calls nest.

    Returns
    -------
    patch
        Its method ``undo()`` ends the patch, and so does leaving it as a context manager.

    Notes
    -----
    It cannot reach a name that was imported earlier by ``from scipy.stats import gennorm``, a law
    that was frozen earlier, compiled code that calls ``scipy.special.cython_special``, or a process
    that is spawned rather than forked. A name imported during the patch stays ours after it.

    Examples
    --------
    >>> import scipy.stats
    >>> import ggdfast as gf
    >>> with gf.patch_scipy():
    ...     print(f"{scipy.stats.gennorm.logsf(40, 2):.3f}")
    -1604.955
    """
    patch = Patch()
    with _lock:
        for module, name, ours in [] if _active else _replacements():
            _originals.append((module, name, getattr(module, name)))
            setattr(module, name, ours)
        _active.add(patch)
    return patch
