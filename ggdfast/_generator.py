"""The public generator.

Each sampler's arguments are defined here alone. `ggdfast.dask` wraps these methods, and
tools/stubs.py writes the overloads of both from them.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

import numpy as np

from ._kernels.gennorm.quick_plan import quick_plan
from ._kernels.sampling.driver import DEFAULT_DTYPE, draw_for
from ._matrices import check_ellipse, check_scatter
from ._plans.gennorm import GennormMethod, GennormParameterization, plan_gennorm, plan_truncated
from ._plans.skew_gennorm import plan_skew_gennorm
from ._plans.stable import StableMethod, StableParameterization, plan_stable
from ._plans.subordinators import MixingMethod, plan_multivariate_stable, plan_positive_stable
from ._plans.vectors import RadiusMethod, plan_lp, plan_multivariate
from ._workers import draw_on_threads

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike

Size: TypeAlias = SupportsIndex | Sequence[SupportsIndex] | None
Out: TypeAlias = np.ndarray[Any, np.dtype[np.floating[Any]]] | None
# tools/stubs.py tells the two kinds of sampler by these names.
Values: TypeAlias = Any  # a float for scalar parameters and no size; otherwise an array
Vectors: TypeAlias = Any  # always an array


class Generator(np.random.Generator):
    """A ``numpy.random.Generator`` that also draws generalized Gaussian and stable noise.

    Parameters
    ----------
    bit_generator : BitGenerator
        Any NumPy bit generator, or `SFC64x8` for the highest speed.

    Notes
    -----
    Every added method ends with the same three keywords.

    dtype : {float64, float32}
        A float32 result is the float64 one, rounded. With `out`, it defaults to that of `out`.
    out : ndarray, optional
        A writable, contiguous array to fill and return. It sets the size if `size` is None.
    workers : int, optional
        None draws from this generator's stream. A number of threads (-1: one for each core) takes
        one key from the stream and seeds blocks from it; every number gives the same values.

    Bad input raises before a word is drawn or `out` is touched.

    Examples
    --------
    >>> import numpy as np
    >>> import ggdfast as gf
    >>> rng = gf.Generator(np.random.Philox(1))
    >>> rng.gennorm(0.75, size=(2, 3), dtype=np.float32).dtype
    dtype('float32')
    """

    __module__ = "ggdfast"  # the name that pickles store

    def __reduce__(self) -> Any:
        return type(self), (self.bit_generator,), self.__dict__ or None

    def __setstate__(self, state: Any) -> None:
        self.__dict__.update(state or {})

    # Every sampler ends in `_draw`, and `ggdfast.dask` replaces only that.
    _draw = draw_for
    _draw_on_threads = staticmethod(draw_on_threads)

    def gennorm(
        self,
        beta: "ArrayLike",
        loc: "ArrayLike" = 0.0,
        scale: "ArrayLike" = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Values:
        """Draw from the generalized Gaussian law.

        Parameters
        ----------
        beta : array_like
            Shape, positive: 1 is Laplace, 2 is Gaussian and ``inf`` is uniform.
        loc, scale : array_like
            Finite, and `scale` at least 0.
        size : int or tuple of int, optional
            By default, the broadcast shape of the parameters.
        parameterization : {"scipy", "std", "subbotin"}
            With ``z = abs(x - loc) / scale``, the density is proportional to ``exp(-z**beta)`` for
            ``"scipy"`` and to ``exp(-z**beta / beta)`` for ``"subbotin"``. For ``"std"``, `scale`
            is the standard deviation.
        method : str
            ``"banded"`` takes any shapes from 0.1 up, and ``"gamma"`` any at all. ``"ziggurat"``,
            ``"inverse"``, ``"monty_python"``, ``"polar"`` and ``"rejecting_polar"`` take one shape
            from 0.02 to 1e6. ``"auto"`` is ``"banded"`` for every shape that it takes, but
            ``"ziggurat"`` for a million values of one shape.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            A value beyond the range of the dtype, as at very small `beta`, is infinite.

        References
        ----------
        Kalke and Richter, "Simulation of the p-generalized Gaussian distribution".

        Examples
        --------
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).gennorm(0.75, scale=2, size=10**6, parameterization="std")
        >>> print(f"{x.std():.1f}")
        2.0
        """
        plan = quick_plan(beta, loc, scale, size, parameterization, method, out)
        if plan is None:
            plan = plan_gennorm(beta, loc, scale, size, parameterization, method, out)
        return self._draw(plan, dtype, out, workers)

    def stable(
        self,
        alpha: "ArrayLike",
        beta: "ArrayLike" = 0.0,
        loc: "ArrayLike" = 0.0,
        scale: "ArrayLike" = 1.0,
        size: Size = None,
        *,
        parameterization: StableParameterization = "S1",
        method: StableMethod = "auto",
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Values:
        """Draw from the alpha-stable law.

        Parameters
        ----------
        alpha : array_like
            Index, above 0 and at most 2. At 2 the law is Gaussian with variance ``2 * scale**2``.
        beta : array_like
            Skewness, from -1 to 1.
        loc, scale : array_like
            Finite, and `scale` at least 0.
        size : int or tuple of int, optional
            By default, the broadcast shape of the parameters.
        parameterization : {"S1", "S0"}
            Nolan's names, as in SciPy. S0 is continuous in all parameters. In S1 at ``alpha=1``,
            scaling adds ``2/pi * beta * scale * log(scale)`` to the location.
        method : {"auto", "cms", "ziggurat", "inverse"}
            ``"cms"`` takes any parameters. ``"ziggurat"`` and ``"inverse"`` take one pair with
            ``alpha >= 0.1``. ``"auto"`` picks the ziggurat for a draw that pays for its table.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            Never NaN, and infinite only where the true value overflows.

        References
        ----------
        Weron, "On the Chambers-Mallows-Stuck method for simulating skewed stable random variables".

        Examples
        --------
        >>> import ggdfast as gf
        >>> bool((gf.default_rng(1).stable(0.5, 1.0, size=1000) > 0).all())
        True
        """
        plan = plan_stable(alpha, beta, loc, scale, size, parameterization, method, out)
        return self._draw(plan, dtype, out, workers)

    def skew_gennorm(
        self,
        beta: "ArrayLike",
        xi: "ArrayLike",
        loc: "ArrayLike" = 0.0,
        scale: "ArrayLike" = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        method: GennormMethod = "auto",
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Values:
        """Draw from the skewed, or two-piece, generalized Gaussian law.

        It is `gennorm` with the scale ``scale * xi`` right of `loc`, and ``scale / xi`` left of it.

        Parameters
        ----------
        beta : array_like
            Shape, positive.
        xi : array_like
            Skewness, positive: 1 is symmetric, and ``P(X < loc) = 1 / (1 + xi**2)``.
        loc, scale : array_like
            Finite, and `scale` at least 0. `loc` is the mode.
        size, method
            See `gennorm`.
        parameterization : {"scipy", "std", "subbotin"}
            As in `gennorm`, but for ``"std"``, `loc` is the mean and `scale` the standard deviation
            of the skewed law.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray

        References
        ----------
        Fernandez and Steel, "On Bayesian modeling of fat tails and skewness".

        Examples
        --------
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).skew_gennorm(1.3, 0.8, 5, 2, 10**6, parameterization="std")
        >>> print(f"{x.mean():.1f} {x.std():.1f}")
        5.0 2.0
        """
        plan = plan_skew_gennorm(beta, xi, loc, scale, size, parameterization, method, out)
        return self._draw(plan, dtype, out, workers)

    def positive_stable(
        self,
        alpha: "ArrayLike",
        time: "ArrayLike" = 1.0,
        tilt: "ArrayLike" = 0.0,
        size: Size = None,
        *,
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Values:
        """Draw the increment of a stable subordinator, exponentially tilted if asked.

        The law has ``E exp(-s X) = exp(-time * ((s + tilt)**alpha - tilt**alpha))``. The draws are
        exact, and take bounded time for any `time` and `tilt`.

        Parameters
        ----------
        alpha : array_like
            Index, above 0 and at most 1. At 1 the result is `time`.
        time, tilt : array_like
            Finite, and at least 0. A tilt multiplies the density by ``exp(-tilt * x)``.
        size : int or tuple of int, optional
            By default, the broadcast shape of the parameters.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            Zero or infinite where the true value is beyond the dtype, as many are at small `alpha`.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).positive_stable(0.5, 2.0, 9.0, size=10**6)
        >>> print(f"{np.exp(-7 * x).mean():.2f} {np.exp(-2 * (16**0.5 - 9**0.5)):.2f}")
        0.14 0.14
        """
        plan = plan_positive_stable(alpha, time, tilt, size, out)
        return self._draw(plan, dtype, out, workers)

    def truncated_gennorm(
        self,
        beta: "ArrayLike",
        low: "ArrayLike",
        high: "ArrayLike",
        loc: "ArrayLike" = 0.0,
        scale: "ArrayLike" = 1.0,
        size: Size = None,
        *,
        parameterization: GennormParameterization = "scipy",
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Values:
        """Draw from the generalized Gaussian law, given that it lies in an interval.

        The time is bounded however narrow or remote the interval is.

        Parameters
        ----------
        beta : array_like
            Shape, positive.
        low, high : array_like
            Bounds in the units of the result, with ``low < high``. They may be infinite.
        loc, scale : array_like
            Those of the law before truncation: finite, and `scale` positive.
        size, parameterization
            See `gennorm`.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            Values from `low` to `high`; in float32 too, if the interval holds any float32.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).truncated_gennorm(2.0, 40.0, np.inf, size=1000)
        >>> print(f"{x.mean():.2f}")
        40.01
        """
        plan = plan_truncated(beta, low, high, loc, scale, size, parameterization, out)
        return self._draw(plan, dtype, out, workers)

    def multivariate_gennorm(
        self,
        beta: "ArrayLike",
        mean: "ArrayLike",
        cov: "ArrayLike | None" = None,
        size: Size = None,
        *,
        scatter: "ArrayLike | None" = None,
        method: RadiusMethod = "auto",
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Vectors:
        """Draw vectors from the multivariate generalized Gaussian law.

        The density is proportional to ``exp(-q**(beta/2))``, where
        ``q = (x - mean) @ inv(scatter) @ (x - mean)``.

        Parameters
        ----------
        beta : array_like
            Shape, positive; 2 is Gaussian. An array broadcasts against `size`.
        mean : array_like, shape (dim,)
            Centre.
        cov, scatter : array_like, shape (dim, dim)
            Exactly one of the two: symmetric, positive semi-definite and possibly singular.
        size : int or tuple of int, optional
            The shape of the result without its last axis.
        method : {"auto", "banded", "gamma", "inverse"}
            How the radius is drawn. ``"banded"`` takes shapes from ``0.1 * dim`` up, ``"gamma"``
            any, and ``"inverse"`` one shape from 0.02 to 1e6.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        ndarray, shape ``size + (dim,)``
            Its last bits may depend on the BLAS and LAPACK in use.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> cov = [[2.0, 0.5], [0.5, 1.0]]
        >>> x = gf.default_rng(1).multivariate_gennorm(1.0, [0, 0], cov, size=10**6)
        >>> np.cov(x.T).round(1).tolist()
        [[2.0, 0.5], [0.5, 1.0]]
        """
        plan = plan_multivariate(beta, check_ellipse(mean, cov, scatter), size, method, out)
        return self._draw(plan, dtype, out, workers)

    def multivariate_stable(
        self,
        alpha: "ArrayLike",
        loc: "ArrayLike",
        scatter: "ArrayLike" = 1.0,
        size: Size = None,
        *,
        method: MixingMethod = "auto",
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Vectors:
        """Draw vectors from the elliptical stable law.

        Its characteristic function is ``exp(1j * t @ loc - (t @ scatter @ t)**(alpha/2))``. So one
        dimension is ``stable(alpha, scale=sqrt(scatter))``.

        Parameters
        ----------
        alpha : array_like
            Index, above 0 and at most 2. At 2 the law is Gaussian with covariance ``2 * scatter``.
            An array broadcasts against `size`.
        loc : array_like, shape (dim,)
            Centre.
        scatter : array_like
            A symmetric, positive semi-definite and possibly singular matrix. A vector or a number
            stands for a diagonal matrix, which is never formed.
        size : int or tuple of int, optional
            The shape of the result without its last axis.
        method : {"auto", "cms", "ziggurat"}
            How the positive stable factor is drawn. ``"ziggurat"`` takes one `alpha` from 0.2 up,
            and ``"auto"`` picks it for a draw that pays for its table.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        ndarray, shape ``size + (dim,)``
            With a matrix, its last bits may depend on the BLAS and LAPACK in use.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).multivariate_stable(1.5, [0, 0, 0], size=10**6)
        >>> print(f"{np.cos(x @ [0.6, 0.8, 0]).mean():.2f} {np.exp(-1):.2f}")
        0.37 0.37
        """
        plan = plan_multivariate_stable(alpha, check_scatter(loc, scatter), size, method, out)
        return self._draw(plan, dtype, out, workers)

    def lp_sphere(
        self,
        p: "ArrayLike",
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Vectors:
        """Draw points with ``sum(abs(x)**p) == 1`` from the p-generalized uniform law.

        This is the cone measure: the law of the direction of a uniform point in the ball.

        Parameters
        ----------
        p : array_like
            Positive; ``inf`` is the surface of the cube. An array broadcasts against `size`.
        dim : int
            At least 1.
        size : int or tuple of int, optional
            The shape of the result without its last axis.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        ndarray, shape ``size + (dim,)``

        Examples
        --------
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).lp_sphere(1.0, 3, size=2)
        >>> abs(x).sum(axis=1).round(12).tolist()
        [1.0, 1.0]
        """
        plan = plan_lp(p, dim, size, False, out)
        return self._draw(plan, dtype, out, workers)

    def lp_ball(
        self,
        p: "ArrayLike",
        dim: SupportsIndex,
        size: Size = None,
        *,
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Vectors:
        """Draw points uniformly from the set where ``sum(abs(x)**p) <= 1``.

        Parameters
        ----------
        p, dim, size
            See `lp_sphere`.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        ndarray, shape ``size + (dim,)``

        Examples
        --------
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).lp_ball(2.0, 3, size=1000)
        >>> bool(((x**2).sum(axis=1) <= 1).all())
        True
        """
        plan = plan_lp(p, dim, size, True, out)
        return self._draw(plan, dtype, out, workers)


def default_rng(seed: Any = None) -> Generator:
    """Make a `Generator` on the bit generator that ``numpy.random.default_rng`` would pick.

    Parameters
    ----------
    seed : None, int, array_like of int, SeedSequence, BitGenerator, Generator or RandomState
        Given one of the last three, the result shares its stream.

    Returns
    -------
    Generator

    Examples
    --------
    >>> import numpy as np
    >>> import ggdfast as gf
    >>> gf.default_rng(42).random() == np.random.default_rng(42).random()
    True
    """
    if isinstance(seed, Generator):
        return seed
    return Generator(np.random.default_rng(seed).bit_generator)
