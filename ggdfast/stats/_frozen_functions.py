"""The eight distribution functions of a frozen law, which keep their tables between calls."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._kernels.draws import real
from .._kernels.functions import FrozenFunction, freeze_function
from .._status_flags import with_flags_cleared


class _Kept(NamedTuple):
    source: tuple[object, ...]  # the law's method, its ufunc and the shapes
    function: FrozenFunction | None  # None if the law's own method must run


def _is_replaced(law: Any, name: str) -> bool:
    """Whether a user's subclass or attribute has a say in this function."""
    if name in vars(law) or name in law._left_to_scipy:
        return True
    owner = next(kind for kind in type(law).__mro__ if name in vars(kind))
    return owner.__module__.rpartition(".")[0] != __package__


class FrozenFunctions:
    """Serves ``pdf`` to ``isf`` of a frozen law with scalar shapes from tables that it keeps.

    It reads `dist`, `args` and `kwds` on every call, so changing them is safe. The call goes to the
    law's own method if a shape is an array, or if a user has replaced that method or its hook.

    The tables are in a slot that ``__getstate__`` leaves out, so pickles and copies start without.
    A table is emptied when it reaches 1 to 2 MB. Threads that call one function at the same moment
    each use their own, and up to 16 are kept. The generalized Gaussian densities need none.
    """

    __slots__ = ("_kept",)

    _kept: dict[str, _Kept]
    dist: Any
    args: tuple[Any, ...]
    kwds: dict[str, Any]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)

    def _evaluate(
        self, name: str, point: ArrayLike, argument: str
    ) -> np.float64 | NDArray[np.float64]:
        law = self.dist
        method = getattr(law, name)
        *shapes, loc, scale = law._parameters(self.args, self.kwds)
        function = None
        for shape in shapes:
            if type(shape) is not float:
                break
        else:
            ufunc = law._ufuncs()[name]
            source = method, ufunc, shapes
            try:
                known, function = self._kept[name]
            except (AttributeError, KeyError):
                known = ()
            if known != source:
                function = None if _is_replaced(law, name) else freeze_function(ufunc, shapes)
                kept = with_flags_cleared(_Kept(source, function))
                # Threads may overwrite each other's entries here, which only costs them time.
                self._kept = {**getattr(self, "_kept", {}), name: kept}
        if function is None:
            values: np.float64 | NDArray[np.float64] = method(point, *self.args, **self.kwds)
            return values
        return function.evaluate(real(point, argument), loc, scale)

    def pdf(self, x: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The density at `x`."""
        return self._evaluate("pdf", x, "x")

    def logpdf(self, x: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The logarithm of the density at `x`."""
        return self._evaluate("logpdf", x, "x")

    def cdf(self, x: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The probability of a value of at most `x`."""
        return self._evaluate("cdf", x, "x")

    def logcdf(self, x: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The logarithm of `cdf`."""
        return self._evaluate("logcdf", x, "x")

    def sf(self, x: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The probability of a value above `x`."""
        return self._evaluate("sf", x, "x")

    def logsf(self, x: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The logarithm of `sf`."""
        return self._evaluate("logsf", x, "x")

    def ppf(self, q: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The inverse of `cdf`."""
        return self._evaluate("ppf", q, "q")

    def isf(self, q: ArrayLike) -> np.float64 | NDArray[np.float64]:
        """The inverse of `sf`."""
        return self._evaluate("isf", q, "q")
