"""The regularized incomplete gamma functions and their inverses, in place of ``scipy.special``."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._kernels.draws import Domain, real_array
from ._kernels.functions import (
    gammainc,
    gammaincc,
    gammainccinv,
    gammaincinv,
    integrate,
    invert,
    log_gammainc,
    log_gammaincc,
)
from ._options import check_integer
from ._status_flags import with_flags_cleared

__all__ = [
    "gammainc",
    "gammainc_quadrature",
    "gammaincc",
    "gammainccinv",
    "gammaincinv",
    "gammaincinv_newton",
    "log_gammainc",
    "log_gammaincc",
]

# Pickle stores a ufunc as its module and name. Without a module it takes the first that has this
# ufunc, which may be a private one, or SciPy's during a patch.
for _ufunc in gammainc, gammaincc, gammaincinv, gammainccinv, log_gammainc, log_gammaincc:
    _ufunc.__module__ = __name__

_GRADING = Domain("grading", 1.0, 1e4, "a number from 1 to 10000")
_MAX_PANELS = 1 << 20


def _grading(grading: float | None) -> float:
    return 0.0 if grading is None else float(_GRADING.check(grading))


def _flatten(a: ArrayLike, other: ArrayLike, name: str) -> tuple[tuple[int, ...], list[Any]]:
    arrays = np.broadcast_arrays(real_array(a, "a"), real_array(other, name))
    return arrays[0].shape, [array.flatten() for array in arrays]


def gammainc_quadrature(
    a: ArrayLike,
    x: ArrayLike,
    *,
    panels: int | None = None,
    nodes: int = 8,
    grading: float | None = None,
) -> np.float64 | NDArray[np.float64]:
    """Compute ``P(a, x)`` by Gauss-Legendre quadrature on a graded mesh.

    This runs the scheme of the paper below, so that you can study the effect of its parameters.
    If you only need the values, `gammainc` is much faster.

    Parameters
    ----------
    a, x : array_like
        The shape and the upper limit of the integral, as in `gammainc`.
    panels : int, optional
        The number of pieces into which ``[0, x]`` is cut, at ``x * (j / panels)**grading``. By
        default, the panels cover only the part that contributes to the integral, and are refined
        until the result has full accuracy.
    nodes : int
        The number of Gauss-Legendre nodes in each panel, from 1 to 64.
    grading : float, optional
        How strongly the panels crowd towards 0, from 1 (not at all) to 10000. If `panels` is
        given, the default is 1 where the density is smooth. Elsewhere it is ``nodes / (a - 1)``,
        kept between 1 and ``2 * nodes``. For ``a < 1``, the integral that is computed is that of
        the shape ``a + 1``.

    Returns
    -------
    float or ndarray
        The regularized lower incomplete gamma function ``P(a, x)``.

    Warns
    -----
    RuntimeWarning
        If `nodes` or `grading` is so low that refining does not reach full accuracy.

    References
    ----------
    Monir, Mraoui and El Hilali, "Efficient procedure to generate generalized Gaussian noise using
    linear spline tools", section 3.

    Examples
    --------
    >>> from ggdfast import special
    >>> print(f"{abs(special.gammainc_quadrature(1.5, 100, panels=8) - 1):.3e}")
    8.438e-06
    """
    count = 0 if panels is None else check_integer("panels", panels, 1, _MAX_PANELS)
    nodes = check_integer("nodes", nodes, 1, 64)
    shape, (a_flat, x_flat) = _flatten(a, x, "x")
    values, converged = integrate(a_flat, x_flat, count, nodes, _grading(grading))
    if not converged:
        message = "the quadrature did not reach full accuracy; raise nodes or grading"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return with_flags_cleared(values).reshape(shape)[()]


def gammaincinv_newton(
    a: ArrayLike,
    p: ArrayLike,
    *,
    knots: int = 256,
    grading: float | None = None,
    iterations: int | None = None,
) -> np.float64 | NDArray[np.float64]:
    """Solve ``P(a, x) = p`` by Newton's method from a linear spline.

    This runs the scheme of the paper below, so that you can study the effect of its parameters.
    If you only need the values, `gammaincinv` is much faster.

    Parameters
    ----------
    a, p : array_like
        The shape and the probability, as in `gammaincinv`.
    knots : int
        The number of pieces of the spline that gives the starting value. It interpolates ``P`` at
        ``x_max * (j / knots)**grading``, where ``1 - P(a, x_max)`` is about 1e-16. For
        ``1 - p < 1e-12``, an asymptotic expansion gives the starting value instead.
    grading : float, optional
        How strongly the knots crowd towards 0, from 1 (not at all) to 10000. The default is
        ``4 / a``, kept between 1 and 64.
    iterations : int, optional
        The largest number of Newton steps. With 0, the result is the starting value. By default
        the steps go on until they converge.

    Returns
    -------
    float or ndarray
        The solution ``x``, or the approximation that the given number of steps reaches.

    References
    ----------
    Monir, Mraoui and El Hilali, "Efficient procedure to generate generalized Gaussian noise using
    linear spline tools", section 4.

    Examples
    --------
    >>> from ggdfast import special
    >>> for steps in (0, None):
    ...     print(f"{special.gammaincinv_newton(2.1, 0.5, iterations=steps):.6f}")
    1.777917
    1.777712
    """
    knots = check_integer("knots", knots, 1, _MAX_PANELS)
    steps = -1 if iterations is None else check_integer("iterations", iterations, 0, 1 << 30)
    shape, (a_flat, p_flat) = _flatten(a, p, "p")
    values = invert(a_flat, p_flat, knots, _grading(grading), steps)
    return with_flags_cleared(values).reshape(shape)[()]
