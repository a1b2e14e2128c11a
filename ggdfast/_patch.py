"""Put the laws and ufuncs of ggdfast in SciPy's place, and take them out again."""

import copy
import functools
import importlib
import threading
from types import ModuleType, TracebackType
from typing import Any, NamedTuple, Self

import numpy as np

from ._kernels.draws import check_option
from ._options import RVS_METHODS, RvsMethod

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


class _Layer(NamedTuple):
    """The patches that were made in a row with one `rvs_method`, and the swaps that they share."""

    rvs_method: RvsMethod
    patches: set["Patch"]
    swaps: list[_Swap]


_lock = threading.RLock()
_layers: list[_Layer] = []  # The last one is in force.


def _law_for(ours: Any, theirs: Any, rvs_method: RvsMethod) -> Any:
    """Return our law, or a copy of it with this method and the settings of SciPy's law.

    The stable law is always copied, so that a program that sets SciPy's parameterization never
    changes that of ``ggdfast.stats``.
    """
    settings = _settings(theirs)
    alike = settings == _settings(ours) and rvs_method == ours.rvs_method
    if alike and "parameterization" not in settings:
        return ours
    twin = copy.copy(ours)
    twin.rvs_method = rvs_method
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


def swap_laws(rvs_method: RvsMethod) -> list[_Swap]:
    # SciPy looks a law up in `distributions` when it is given by name, as in kstest(x, "gennorm").
    ours, theirs, by_name = map(
        importlib.import_module, ("ggdfast.stats", "scipy.stats", "scipy.stats.distributions")
    )
    laws = {name: _law_for(getattr(ours, name), getattr(theirs, name), rvs_method) for name in LAWS}
    return [_Swap(module, name, laws[name]) for module in (theirs, by_name) for name in LAWS]


def swap_functions() -> list[_Swap]:
    ours, theirs = map(importlib.import_module, ("ggdfast.special", "scipy.special"))
    return [
        _Swap(theirs, name, _function_for(getattr(ours, name), getattr(theirs, name)))
        for name in UFUNCS
    ]


class Patch:
    """The result of `patch_scipy`. SciPy is restored when every patch has been undone."""

    def undo(self) -> None:
        """End this patch. A second call does nothing."""
        with _lock:
            for layer in _layers:
                layer.patches.discard(self)
            while _layers and not _layers[-1].patches:
                for swap in reversed(_layers.pop().swaps):
                    swap.undo()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.undo()


def patch_scipy(rvs_method: RvsMethod = "auto") -> Patch:
    """Make packages that call SciPy use the laws and ufuncs of ggdfast instead.

    It replaces ``gennorm``, ``halfgennorm`` and ``levy_stable`` in ``scipy.stats``, and
    ``gammainc``, ``gammaincc``, ``gammaincinv`` and ``gammainccinv`` in ``scipy.special``. The
    change takes effect at once, in all threads. Patches may be nested, and SciPy is restored when
    the last one ends.

    Parameters
    ----------
    rvs_method : {"auto", "scipy"}, optional
        How the laws draw. "auto" is the fastest, and "scipy" keeps SciPy's values for a seed. Among
        nested patches, the latest decides.

    Returns
    -------
    Patch
        Call its method ``undo()`` to end the patch, or use it in a ``with`` statement.

    Notes
    -----
    The ``parameterization`` and ``random_state`` of a law in ``scipy.stats`` carry over into a
    patch, and out of it again. The parameterization of ``ggdfast.stats.levy_stable`` is separate.
    The patched laws are our own objects where all their settings agree, and otherwise copies;
    ``levy_stable`` is always a copy. A new instance of their classes has ``rvs_method="auto"``.

    If ``SCIPY_ARRAY_API`` is set, the arrays of other libraries than NumPy still go to SciPy.

    A patch cannot reach:

    - a name that was imported earlier, as by ``from scipy.stats import gennorm``;
    - a law that was frozen earlier;
    - compiled code that calls ``scipy.special.cython_special``;
    - SciPy's private modules, and the classes in them, such as ``levy_stable_gen``;
    - a process that is spawned rather than forked.

    A name that is imported during the patch still refers to ggdfast after the patch ends. A
    law that is pickled during the patch needs ggdfast to load.

    Examples
    --------
    >>> import scipy.stats
    >>> import ggdfast as gf
    >>> with gf.patch_scipy():
    ...     print(f"{scipy.stats.gennorm.logsf(40, 2):.3f}")
    -1604.955
    """
    check_option("rvs_method", RVS_METHODS, rvs_method)
    patch = Patch()
    with _lock:
        if not _layers or _layers[-1].rvs_method != rvs_method:
            _layers.append(_Layer(rvs_method, set(), swap_laws(rvs_method) + swap_functions()))
        _layers[-1].patches.add(patch)
    return patch
