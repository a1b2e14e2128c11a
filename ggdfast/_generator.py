"""The public generator.

Each sampler's arguments are defined here alone. `ggdfast.dask` wraps these methods, and
tools/stubs.py writes the overloads of both from them.
"""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

import numpy as np

from ._kernels.draws import DEFAULT_DTYPE, SAMPLERS, draw_for, sampler_shortcut
from ._matrices import check_ellipse, check_scatter
from ._options import (
    GennormMethod,
    GennormParameterization,
    MixingMethod,
    RadiusMethod,
    StableMethod,
    StableParameterization,
    check_integer,
)
from ._workers import draw_on_threads

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike

Size: TypeAlias = SupportsIndex | Sequence[SupportsIndex] | None
Out: TypeAlias = np.ndarray[Any, np.dtype[np.floating[Any]]] | None
# tools/stubs.py tells the two kinds of sampler by these names.
Values: TypeAlias = Any  # a float for scalar parameters and no size; otherwise an array
Vectors: TypeAlias = Any  # always an array

_MAX_DIM = sys.maxsize // 64  # a vector and its scratch must be addressable


class Generator(np.random.Generator):
    """A ``numpy.random.Generator`` that also draws generalized Gaussian and stable noise.

    Parameters
    ----------
    bit_generator : BitGenerator
        Any NumPy bit generator, or `SFC64x8` for the highest speed.

    Notes
    -----
    All of NumPy's methods are here too, unchanged. Each added sampler takes these three keywords:

    dtype : {float64, float32}
        The type of the result. A float32 result is the float64 one, rounded. The default is the
        type of `out` if that is given, and otherwise float64.
    out : ndarray, optional
        A writable, contiguous array to fill and return. If `size` is None, `out` sets the size.
    workers : int, optional
        The number of threads, or -1 for one on each core. Every number gives the same values,
        because the call seeds each block of the result from one key that it draws first. The
        default, None, draws straight from this generator, and so gives other values.

    Bad input raises an error before the generator advances or `out` is touched.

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

    @sampler_shortcut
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
            The shape, which must be positive: 1 is Laplace, 2 is Gaussian and ``inf`` is uniform.
        loc, scale : array_like
            The location and the scale. Both must be finite, and `scale` at least 0.
        size : int or tuple of int, optional
            The shape of the result. By default, it is the broadcast shape of the parameters.
        parameterization : {"scipy", "std", "subbotin"}
            With ``z = abs(x - loc) / scale``, the density is proportional to ``exp(-z**beta)`` for
            ``"scipy"`` and to ``exp(-z**beta / beta)`` for ``"subbotin"``. For ``"std"``, `scale`
            is the standard deviation.
        method : str
            The algorithm. Each draws the same law, but gives other values for the same seed.

            - ``"auto"`` picks a fast one: mostly ``"banded"``, but ``"ziggurat"`` for a million
              values or more of one shape.
            - ``"banded"`` takes any shapes from 0.1 up, and ``"gamma"`` takes any at all.
            - ``"ziggurat"``, ``"inverse"``, ``"monty_python"``, ``"polar"`` and
              ``"rejecting_polar"`` take one shape from 0.02 to 1e6.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            The values drawn. One that is too large for the dtype, as happens at very small `beta`,
            is infinite.

        Notes
        -----
        With SciPy's scale, values begin to overflow just below ``beta=0.008``.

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
        sampler, parameters = SAMPLERS["gennorm"], (beta, loc, scale)
        return self._draw(sampler, parameters, size, parameterization, method, dtype, out, workers)

    @sampler_shortcut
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
            The index of stability, above 0 and at most 2. The lower it is, the heavier are the
            tails. At 2 the law is Gaussian with variance ``2 * scale**2``.
        beta : array_like
            The skewness parameter, from -1 to 1. At 0 the law is symmetric.
        loc, scale : array_like
            The location and the scale. Both must be finite, and `scale` at least 0.
        size : int or tuple of int, optional
            The shape of the result. By default, it is the broadcast shape of the parameters.
        parameterization : {"S1", "S0"}
            These are Nolan's names, as in SciPy. They differ only in what `loc` means. S0 is
            continuous in all parameters. In S1 at ``alpha=1``, scaling adds
            ``2/pi * beta * scale * log(scale)`` to the location.
        method : {"auto", "cms", "ziggurat", "inverse"}
            The algorithm. ``"cms"``, that of Chambers, Mallows and Stuck, takes any parameters.
            ``"ziggurat"`` and ``"inverse"`` build a table for one `alpha` of at least 0.1 and one
            `beta`. ``"auto"`` has tables that all nearby symmetric laws share, and otherwise picks
            the ziggurat if the draw is large enough to repay its table.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            The values drawn. None is NaN, and one is infinite only if the true value overflows.

        References
        ----------
        Weron, "On the Chambers-Mallows-Stuck method for simulating skewed stable random variables".

        Examples
        --------
        >>> import ggdfast as gf
        >>> bool((gf.default_rng(1).stable(0.5, 1.0, size=1000) > 0).all())
        True
        """
        sampler, parameters = SAMPLERS["stable"], (alpha, beta, loc, scale)
        return self._draw(sampler, parameters, size, parameterization, method, dtype, out, workers)

    @sampler_shortcut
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

        Its density has the shape of `gennorm` on each side of `loc`. The scale is ``scale * xi`` on
        the right, and ``scale / xi`` on the left.

        Parameters
        ----------
        beta : array_like
            The shape, which must be positive.
        xi : array_like
            The skewness parameter, which must be positive. At 1 the law is symmetric. The
            probability of a value below the mode is ``1 / (1 + xi**2)``.
        loc, scale : array_like
            The mode and the scale. Both must be finite, and `scale` at least 0.
        size, method
            See `gennorm`.
        parameterization : {"scipy", "std", "subbotin"}
            See `gennorm`. With ``"std"``, `loc` is the mean of the skewed law and `scale` is its
            standard deviation.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            The values drawn.

        Notes
        -----
        A `scale` below 1 is refused if `xi` is so far from 1, beyond 1e25 at the least, that a
        value could overflow before it is scaled.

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
        sampler, parameters = SAMPLERS["skew_gennorm"], (beta, xi, loc, scale)
        return self._draw(sampler, parameters, size, parameterization, method, dtype, out, workers)

    @sampler_shortcut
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

        A stable subordinator is a stable process that only rises. For its increment ``X``, the mean
        of ``exp(-s * X)`` is ``exp(-time * ((s + tilt)**alpha - tilt**alpha))``. The draws are
        exact, and their cost is bounded for any `time` and `tilt`.

        Parameters
        ----------
        alpha : array_like
            The index of stability, above 0 and at most 1. At 1 the result is `time`.
        time : array_like
            The length of the step. It must be finite and at least 0.
        tilt : array_like
            The density is multiplied by ``exp(-tilt * x)``, which thins its tail, and is then
            normalized again. The tilt must be finite and at least 0.
        size : int or tuple of int, optional
            The shape of the result. By default, it is the broadcast shape of the parameters.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            The values drawn. Those that are too small or too large for the dtype, as many are at
            small `alpha`, are zero or infinite.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).positive_stable(0.5, 2.0, 9.0, size=10**6)
        >>> print(f"{np.exp(-7 * x).mean():.2f} {np.exp(-2 * (16**0.5 - 9**0.5)):.2f}")
        0.14 0.14
        """
        sampler, parameters = SAMPLERS["positive_stable"], (alpha, time, tilt)
        return self._draw(sampler, parameters, size, None, None, dtype, out, workers)

    @sampler_shortcut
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

        A draw takes bounded time, however narrow the interval is or however far out it lies.

        Parameters
        ----------
        beta : array_like
            The shape, which must be positive.
        low, high : array_like
            The ends of the interval in the units of the result, with ``low < high``. They may be
            infinite.
        loc, scale : array_like
            The location and the scale before truncation. Both must be finite, and ``scale >= 0``.
            A scale of 0 gives `loc`, which must then lie in the interval.
        size, parameterization
            See `gennorm`.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            Values from `low` to `high`. Rounding to float32 keeps them in the interval, provided
            that it holds a float32 at all.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).truncated_gennorm(2.0, 40.0, np.inf, size=1000)
        >>> print(f"{x.mean():.2f}")
        40.01
        """
        sampler, parameters = SAMPLERS["truncated_gennorm"], (beta, low, high, loc, scale)
        return self._draw(sampler, parameters, size, parameterization, None, dtype, out, workers)

    @sampler_shortcut
    def truncated_stable(
        self,
        alpha: "ArrayLike",
        beta: "ArrayLike",
        low: "ArrayLike",
        high: "ArrayLike",
        loc: "ArrayLike" = 0.0,
        scale: "ArrayLike" = 1.0,
        size: Size = None,
        *,
        parameterization: StableParameterization = "S1",
        dtype: "DTypeLike" = DEFAULT_DTYPE,
        out: Out = None,
        workers: int | None = None,
    ) -> Values:
        """Draw from the alpha-stable law, given that it lies in an interval.

        A draw takes bounded time, however narrow the interval is or however far out it lies.

        Parameters
        ----------
        alpha, beta : array_like
            The index of stability, with ``0 < alpha <= 2``, and the skewness, from -1 to 1.
        low, high : array_like
            The ends of the interval in the units of the result, with ``low < high``. They may be
            infinite. The interval must overlap the support of the law.
        loc, scale : array_like
            The location and the scale before truncation. Both must be finite, and ``scale >= 0``.
            A scale of 0 gives `loc`, which must then lie in the interval.
        size, parameterization
            See `stable`.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        float or ndarray
            Values from `low` to `high`. Rounding to float32 keeps them in the interval, provided
            that it holds a float32 at all.

        Notes
        -----
        Tails and narrow intervals are about as fast as ``levy_stable.ppf``. An interval for each
        value takes microseconds a value, and so does a light tail with a mass below 1e-280.

        The sampler works in standard units. It refuses an interval that is narrower than 1e-280
        scales, or lies beyond 1e300 of them. In S0 it also refuses one at the origin of S1 that is
        narrower than 1e-13 of its distance from `loc`. For ``alpha < 0.1``, a value beyond 1e308
        scales may be infinite.

        Examples
        --------
        The steps of a truncated Levy flight have a finite variance.

        >>> import ggdfast as gf
        >>> steps = gf.default_rng(1).truncated_stable(1.0, 0.0, -100, 100, size=10**6)
        >>> print(f"{steps.std():.0f}")
        8
        """
        sampler, parameters = SAMPLERS["truncated_stable"], (alpha, beta, low, high, loc, scale)
        return self._draw(sampler, parameters, size, parameterization, None, dtype, out, workers)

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
            The shape, which must be positive; 2 is Gaussian. An array broadcasts against `size`.
        mean : array_like, shape (dim,)
            The centre of the law.
        cov, scatter : array_like, shape (dim, dim)
            The covariance matrix or the scatter matrix; give exactly one of them. It must be
            symmetric and positive semi-definite, and it may be singular.
        size : int or tuple of int, optional
            The shape of the result without its last axis.
        method : {"auto", "banded", "gamma", "inverse"}
            The algorithm for the random radius, which multiplies a random direction. ``"banded"``
            takes shapes from ``0.1 * dim`` up, ``"gamma"`` takes any, and ``"inverse"`` takes one
            shape from 0.02 to 1e6.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        ndarray
            The vectors, in an array of shape ``size + (dim,)``. Their last bits may depend on the
            BLAS and LAPACK libraries in use.

        Notes
        -----
        Here and in `multivariate_stable`, a matrix is judged by its correlation matrix, and in the
        precision that it came in. With `top` for the largest eigenvalue of that, in `d` dimensions:

        ================= ================= ================= ===========================
        Type              Asymmetry allowed Lowest eigenvalue Counts as zero below
        ================= ================= ================= ===========================
        float64, integers 1e-8              ``-1e-8 * top``   at most ``9e-16 * d * top``
        float32           1e-4              ``-1e-4 * top``   ``2e-6 * sqrt(top)``
        float16           4e-3              ``-4e-3 * top``   ``1.5e-3 * sqrt(top)``
        ================= ================= ================= ===========================

        A float16 variance below 6e-5 is subnormal, and may be too coarse for these limits.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> cov = [[2.0, 0.5], [0.5, 1.0]]
        >>> x = gf.default_rng(1).multivariate_gennorm(1.0, [0, 0], cov, size=10**6)
        >>> np.cov(x.T).round(1).tolist()
        [[2.0, 0.5], [0.5, 1.0]]
        """
        sampler, parameters = SAMPLERS["multivariate_gennorm"], (beta,)
        ellipse = check_ellipse(mean, cov, scatter)
        return self._draw(sampler, parameters, size, None, method, dtype, out, workers, ellipse)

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

        Its characteristic function is ``exp(1j * t @ loc - (t @ scatter @ t)**(alpha/2))``. In one
        dimension, that is the law of ``stable(alpha, loc=loc, scale=sqrt(scatter))``.

        Parameters
        ----------
        alpha : array_like
            The index of stability, above 0 and at most 2. At 2 the law is Gaussian with covariance
            ``2 * scatter``. An array broadcasts against `size`.
        loc : array_like, shape (dim,)
            The centre of the law.
        scatter : array_like
            A symmetric, positive semi-definite matrix, which may be singular. A vector or a number
            stands for a diagonal matrix, which is never formed.
        size : int or tuple of int, optional
            The shape of the result without its last axis.
        method : {"auto", "cms", "ziggurat"}
            The algorithm for the positive stable value whose square root multiplies a Gaussian
            vector. ``"ziggurat"`` builds a table for one `alpha` of at least 0.2. ``"auto"`` picks
            it if the draw is large enough to repay that work.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        ndarray
            The vectors, in an array of shape ``size + (dim,)``. If `scatter` is a matrix, their
            last bits may depend on the BLAS and LAPACK libraries in use.

        Examples
        --------
        >>> import numpy as np
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).multivariate_stable(1.5, [0, 0, 0], size=10**6)
        >>> print(f"{np.cos(x @ [0.6, 0.8, 0]).mean():.2f} {np.exp(-1):.2f}")
        0.37 0.37
        """
        sampler, parameters = SAMPLERS["multivariate_stable"], (alpha,)
        ellipse = check_scatter(loc, scatter)
        return self._draw(sampler, parameters, size, None, method, dtype, out, workers, ellipse)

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
            The exponent, which must be positive; ``inf`` gives the surface of the cube. An array
            broadcasts against `size`.
        dim : int
            The number of coordinates, at least 1.
        size : int or tuple of int, optional
            The shape of the result without its last axis.
        dtype, out, workers
            See `Generator`.

        Returns
        -------
        ndarray
            The points, in an array of shape ``size + (dim,)``.

        Notes
        -----
        The coordinates are about ``dim**(-1/p)``, so they all vanish at a very small `p`.

        Examples
        --------
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).lp_sphere(1.0, 3, size=2)
        >>> abs(x).sum(axis=1).round(12).tolist()
        [1.0, 1.0]
        """
        sampler, parameters = SAMPLERS["lp_sphere"], (p,)
        dim = check_integer("dim", dim, 1, _MAX_DIM)
        return self._draw(sampler, parameters, size, None, None, dtype, out, workers, dim)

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
        ndarray
            The points, in an array of shape ``size + (dim,)``.

        Notes
        -----
        The coordinates are about ``dim**(-1/p)``, so they all vanish at a very small `p`.

        Examples
        --------
        >>> import ggdfast as gf
        >>> x = gf.default_rng(1).lp_ball(2.0, 3, size=1000)
        >>> bool(((x**2).sum(axis=1) <= 1).all())
        True
        """
        sampler, parameters = SAMPLERS["lp_ball"], (p,)
        dim = check_integer("dim", dim, 1, _MAX_DIM)
        return self._draw(sampler, parameters, size, None, None, dtype, out, workers, dim)


def default_rng(seed: Any = None) -> Generator:
    """Make a `Generator` on the bit generator that ``numpy.random.default_rng`` would pick.

    Parameters
    ----------
    seed : None, int, array_like of int, SeedSequence, BitGenerator, Generator or RandomState
        The seed, as in NumPy. Given one of the last three types, the result shares its stream of
        random numbers with that object.

    Returns
    -------
    Generator
        A generator with NumPy's methods and the samplers of ggdfast.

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
