"""Put the laws and ufuncs of ggdfast in SciPy's place, and take them out again."""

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
    """Return our law, or a copy with the settings of SciPy's law if those differ from ours."""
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
    """The result of `patch_scipy`. SciPy is restored when every patch has been undone."""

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
    """Make packages that call SciPy use the laws and ufuncs of ggdfast instead.

    It replaces ``gennorm``, ``halfgennorm`` and ``levy_stable`` in ``scipy.stats``, and
    ``gammainc``, ``gammaincc``, ``gammaincinv`` and ``gammainccinv`` in ``scipy.special``. The
    change takes effect at once, in all threads. Patches may be nested, and SciPy is restored when
    the last one ends.

    Returns
    -------
    Patch
        Call its method ``undo()`` to end the patch, or use it in a ``with`` statement.

    Notes
    -----
    A patch cannot reach:

    - a name that was imported earlier, as by ``from scipy.stats import gennorm``;
    - a law that was frozen earlier;
    - compiled code that calls ``scipy.special.cython_special``;
    - a process that is spawned rather than forked.

    A name that is imported during the patch still refers to ggdfast after the patch ends.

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
