"""Put the laws and ufuncs of ggdfast in SciPy's place, and take them out again."""

import copy
import functools
import importlib
import threading
from types import ModuleType, TracebackType
from typing import Any, Self

import numpy as np

LAWS = ("gennorm", "halfgennorm", "levy_stable")
UFUNCS = ("gammainc", "gammaincc", "gammaincinv", "gammainccinv")
SETTINGS = ("parameterization", "random_state")
_NUMPY_INPUT = (np.ndarray, np.generic, int, float, list, tuple)


def _settings(law: Any) -> dict[str, Any]:
    return {name: getattr(law, name) for name in SETTINGS if hasattr(law, name)}


class _Swap:
    """Our object in the place of one of SciPy's."""

    def __init__(self, module: ModuleType, name: str, ours: Any) -> None:
        self.module, self.name = module, name
        self.ours, self.theirs = ours, getattr(module, name)
        self.first_settings = _settings(ours)
        setattr(module, name, ours)

    def undo(self) -> None:
        """Put SciPy's object back, with any setting that was changed meanwhile."""
        setattr(self.module, self.name, self.theirs)
        for name, value in _settings(self.ours).items():
            if value != self.first_settings[name]:
                setattr(self.theirs, name, value)


_lock = threading.RLock()
_active: set["Patch"] = set()
_swaps: list[_Swap] = []


def _law_for(ours: Any, theirs: Any) -> Any:
    """Return our law, or a copy of it with the settings of SciPy's law.

    The stable law is always copied, so that a program that sets SciPy's parameterization never
    changes that of ``ggdfast.stats``.
    """
    settings = _settings(theirs)
    if settings == _settings(ours) and "parameterization" not in settings:
        return ours
    twin = copy.copy(ours)
    for name, value in settings.items():
        setattr(twin, name, value)
    return twin


def _function_for(ours: np.ufunc, theirs: Any) -> Any:
    """Return our ufunc, or a function that leaves the arrays of other libraries to SciPy.

    SciPy has such a function in place of its ufunc if SCIPY_ARRAY_API is set.
    """
    if isinstance(theirs, np.ufunc):
        return ours

    @functools.wraps(theirs)
    def by_array_type(*args: Any, **kwds: Any) -> Any:
        for_numpy = all(isinstance(value, _NUMPY_INPUT) for value in args)
        return (ours if for_numpy else theirs)(*args, **kwds)

    # Pickle finds a function by these names, and SciPy 1.15 gives its own a local one.
    by_array_type.__module__, by_array_type.__qualname__ = "scipy.special", ours.__name__
    return by_array_type


def _replacements() -> list[tuple[ModuleType, str, Any]]:
    from . import special, stats

    # SciPy looks a law up in `distributions` when it is given by name, as in kstest(x, "gennorm").
    scipy_stats, by_name, scipy_special = map(
        importlib.import_module, ("scipy.stats", "scipy.stats.distributions", "scipy.special")
    )
    laws = {name: _law_for(getattr(stats, name), getattr(scipy_stats, name)) for name in LAWS}
    result = [(module, name, laws[name]) for module in (scipy_stats, by_name) for name in LAWS]
    for name in UFUNCS:
        function = _function_for(getattr(special, name), getattr(scipy_special, name))
        result.append((scipy_special, name, function))
    return result


class Patch:
    """The result of `patch_scipy`. SciPy is restored when every patch has been undone."""

    def undo(self) -> None:
        """End this patch. A second call does nothing."""
        with _lock:
            _active.discard(self)
            while _swaps and not _active:
                _swaps.pop().undo()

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
    The ``parameterization`` and ``random_state`` of a law in ``scipy.stats`` carry over into a
    patch, and out of it again. The parameterization of ``ggdfast.stats.levy_stable`` is separate.

    If ``SCIPY_ARRAY_API`` is set, the arrays of other libraries than NumPy still go to SciPy.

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
        if not _active:
            _swaps.extend(_Swap(*replacement) for replacement in _replacements())
        _active.add(patch)
    return patch
