"""The ``fit`` method of the univariate laws."""

import math
from collections.abc import Mapping
from typing import Any, Literal, SupportsIndex, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .._fitting.columns import is_single_precision, with_nan_for_missing
from .._fitting.samples import FitRequest, Fits, fit_censored, fit_samples, varies_within_sample
from .._fitting.verdicts import report
from .._kernels.draws import FIXED_LOC, FIXED_SCALE, Domain, real_array
from .._kernels.fits import Model
from .._options import check_integer
from ._common import check_data
from ._types import Array

Numbers: TypeAlias = tuple[float, ...]
Arrays: TypeAlias = tuple[Array, ...]
_Method: TypeAlias = Literal["MLE", "mle", "MM", "mm", "quantile"]


def _checked_resolution(resolution: object, data: object, quick: bool) -> float:
    step = real_array(resolution, "resolution")
    if step.ndim or not 0 < float(step) < math.inf:
        raise ValueError(f"resolution must be one number, finite and > 0; got {resolution!r}")
    if isinstance(data, stats.CensoredData):
        raise ValueError("resolution must be None for CensoredData, which can hold the intervals")
    if quick:
        raise ValueError("resolution must be None with a quick estimate; use method='MLE'")
    return float(step)


class Fit(stats.rv_continuous):  # type: ignore[misc]
    """A law supplies its compiled model, and the name of its quick estimate."""

    _domains: Mapping[str, Domain]
    _quick_method: str

    def _model(self) -> Model:
        raise NotImplementedError

    def _fixed_parameters(self, args: tuple[object, ...], kwds: dict[str, Any]) -> list[Any]:
        """The shapes, loc and scale as the user gave them, with None for those that are free."""
        if len(args) > self.numargs:
            raise TypeError("too many starting values: give loc and scale by keyword")
        spellings = [(f"f{k}", f"f{name}", f"fix_{name}") for k, name in enumerate(self._domains)]
        fixed = []
        for names in [*spellings, ("floc",), ("fscale",)]:
            values = [value for name in names if (value := kwds.pop(name, None)) is not None]
            if len(values) > 1:
                raise ValueError(f"fit got more than one of {', '.join(names)}")
            fixed.append(values[0] if values else None)
        if unknown := kwds.keys() - {"loc", "scale", "method"}:
            raise TypeError(f"unknown arguments: {', '.join(sorted(unknown))}")
        if all(value is not None for value in fixed):
            raise ValueError("All parameters fixed. There is nothing to optimize.")
        return fixed

    def _checked(self, given: list[Any]) -> list[Any]:
        domains = [*self._domains.values(), FIXED_LOC, FIXED_SCALE]
        return [
            None if value is None else domain.check(value)
            for value, domain in zip(given, domains, strict=True)
        ]

    @overload
    def fit(
        self,
        data: object,
        *args: float,
        method: _Method = ...,
        axis: None = ...,
        weights: ArrayLike | None = ...,
        resolution: float | None = ...,
        cov: Literal[False] = ...,
        **kwds: object,
    ) -> Numbers: ...
    @overload
    def fit(
        self,
        data: object,
        *args: float,
        method: _Method = ...,
        axis: None = ...,
        weights: ArrayLike | None = ...,
        resolution: float | None = ...,
        cov: Literal[True],
        **kwds: object,
    ) -> tuple[Numbers, Array]: ...
    @overload
    def fit(
        self,
        data: ArrayLike,
        *args: float,
        method: _Method = ...,
        axis: SupportsIndex,
        weights: ArrayLike | None = ...,
        resolution: float | None = ...,
        cov: Literal[False] = ...,
        **kwds: object,
    ) -> Arrays: ...
    @overload
    def fit(
        self,
        data: ArrayLike,
        *args: float,
        method: _Method = ...,
        axis: SupportsIndex,
        weights: ArrayLike | None = ...,
        resolution: float | None = ...,
        cov: Literal[True],
        **kwds: object,
    ) -> tuple[Arrays, Array]: ...
    def fit(
        self,
        data: object,
        *args: float,
        method: str = "MLE",
        axis: SupportsIndex | None = None,
        weights: ArrayLike | None = None,
        resolution: float | None = None,
        cov: bool = False,
        **kwds: object,
    ) -> Numbers | Arrays | tuple[Numbers | Arrays, Array]:
        """Estimate the shapes, `loc` and `scale`, by default by maximum likelihood.

        Parameters
        ----------
        data : array_like or scipy.stats.CensoredData
            Finite, and neither empty nor constant. pandas' NA counts as NaN.
        *args, loc, scale : float, optional
            Starting values. The search needs none, and ignores them.
        method : {"MLE", "MM", "quantile"}, optional
            The quick estimate of the generalized Gaussian laws is "MM", which matches the first
            two absolute moments. That of the stable law is "quantile", McCulloch's estimator;
            its "MM" goes to SciPy's generic code.
        axis : int, optional
            Fit each sample along this axis. A sample that cannot be fitted gives NaN.
            By default, all of the data are one sample.
        weights : array_like, optional
            How often each value was observed: finite, and not negative. It has the shape of
            `data`, or the length of `axis`.
        resolution : float, optional
            The step to which the data were rounded, such as 1 for integers. Each value is fitted
            as the interval of this width about it. It needs plain data and maximum likelihood.
        cov : bool, optional
            Also return the covariance of the estimates, from the Fisher information.
        f0, f1, floc, fscale : float or array_like, optional
            Parameters to hold fixed. Shapes also go by ``f<name>`` and ``fix_<name>``. Arrays
            broadcast against `data`, and only `floc` may vary within a sample. It is then
            subtracted, and returned as it is. Give one value for each row as a column: a flat
            array raises an error, or warns if the data are square.
        optimizer : callable, optional
            Use SciPy's generic fit with this optimizer, in place of our search.

        Returns
        -------
        parameters : tuple
            The shapes, `loc` and `scale`: numbers, or arrays if `axis` is given.
        covariance : ndarray
            Only with ``cov=True``. The matrix is on the last two axes. It has zeros for fixed
            parameters, and NaN where the Fisher information does not apply.

        Raises
        ------
        ValueError
            For unusable data, data outside the support that fixed parameters give, or a scale
            that does not fit in a double.

        Warns
        -----
        RuntimeWarning
            If the result lies on a bound, if the likelihood has no maximum, as with many tied
            values, if rounding hides the shape, or if some samples along `axis` cannot be fitted.

        Notes
        -----
        **Ties.** Values count as tied if their distance from their median is below 6e-11 times
        the range of the central 99% of the data, or 2e-7 for float32, and hardly any others lie
        nearby. With a free `alpha` and `scale`, the stable fit warns of a value that makes up over
        an eighth of the sample and occurs over four times as often as any other. It also warns of
        ties that let a law with an `alpha` above 0.5 beat every maximum.

        **The generalized Gaussian laws.** The `loc` of `halfgennorm` lies just below the least
        value, so that no value has a cdf of 0. "MM" takes the shape from the ratio of the two
        moments, and the scale from the first. Its free `loc` is the median, or the least value for
        `halfgennorm`. For `skew_gennorm` it is the mode of the best asymmetric Laplace law, or for
        a fixed `xi` the quantile at ``1 / (1 + xi**2)``. Its ``xi**2`` is the ratio of the root
        mean squares right and left of `loc`.

        **The stable law.** A fixed `alpha` may lie below 0.05. At ``alpha=2`` the skewness has no
        effect: maximum likelihood returns 0, and "quantile" the sign of the sample's. "quantile"
        returns ±0.99 if ±1 would leave data outside the support. With `floc` in S1, the search
        tries both sides of ``alpha=1``, and that value itself. Below about ``alpha=0.3`` the
        likelihood has a local maximum at every value near the peak, and a fit can take twenty
        times as long. Below about 0.08, a double cannot place that peak in S0, and the fit may
        warn that it finds no maximum. Prefer S1 there.

        **The covariance.** For censored or rounded data, and for the stable law, the information
        is estimated from the gradients of the observations' log-likelihoods. These entries are NaN:

        - All, for a quick estimate or after a warning.
        - `loc` of `halfgennorm`, or of `gennorm` with ``beta <= 0.5``, whose error falls faster
          than ``1/sqrt(n)``; unless censoring or rounding hides the cusp, or ten values at the
          edge. Up to ``beta=1`` its variance is a little above the asymptotic one.
        - A scale with a relative error above about 140%. From 20% the error is widened, because
          the estimate is lognormal.
        - All, for a free `xi`, if the values on the shorter side span ``r < 3`` standard errors
          of the mode's rank. Otherwise the error of `loc` is widened by ``1 + 1/r``.
        - All, for a free skewness, if much is censored beyond the exact values on one side. For
          `skew_gennorm` with a free `loc`, that is a quarter of the side. For the stable law it
          is 15% of the sample, and below ``alpha=1`` also half of the side.
        - A stable `alpha` of 2 and its skewness, or a skewness of ±1, which the other entries
          treat as fixed. Also a stable shape within two standard errors of those bounds.
        - The stable `loc`, where it marks a peak narrower than the data resolve: below about
          ``alpha=0.3`` for 1,000 values.

        Next to one of these limits, chance decides which samples get an error. A stable shape is
        then covered up to 100% of the time. If most samples of a law get NaN, the intervals of
        the few others cover far less often.

        Examples
        --------
        >>> from ggdfast.stats import gennorm
        >>> data = gennorm.rvs(0.7, scale=3, size=10**5, random_state=1)
        >>> print(f"{gennorm.fit(data, floc=0)[0]:.1f}")
        0.7
        >>> (beta, loc, scale), cov = gennorm.fit(data.reshape(20, -1), axis=1, cov=True)
        >>> beta.shape, cov.shape
        ((20,), (20, 3, 3))
        """
        chosen = str(method).lower()
        if chosen not in ("mle", "mm", self._quick_method.lower()):
            options = " or ".join(map(repr, dict.fromkeys(["MLE", "MM", self._quick_method])))
            raise ValueError(f"method must be {options}; got {method!r}")
        quick = chosen == self._quick_method.lower()
        if "optimizer" in kwds or (chosen != "mle" and not quick):
            if axis is not None or weights is not None or resolution is not None or cov:
                raise ValueError(
                    "axis, weights, resolution and cov must not be given with SciPy's generic fit"
                )
            if not isinstance(data, stats.CensoredData):
                data = check_data(with_nan_for_missing(data), "data").ravel()
                if data.min() == data.max():  # SciPy's search would start from NaN.
                    raise ValueError("data must not be constant")
            return tuple(super().fit(data, *args, method=method, **kwds))
        if axis is not None:
            axis = check_integer("axis", axis, -64, 63)
        if quick and isinstance(data, stats.CensoredData) and data.num_censored():
            raise ValueError("method must be 'MLE' when the data are censored")
        given = self._fixed_parameters(args, kwds)
        fixed = self._checked(given)
        step = 0.0 if resolution is None else _checked_resolution(resolution, data, quick)
        request = FitRequest(
            self._model(), fixed, quick, bool(cov), is_single_precision(data), step
        )
        fits = self._run(request, data, axis, weights)
        report(fits, list(self._domains), stacklevel=3)

        if axis is None:
            found = tuple(
                x if held is None else held for x, held in zip(fits.parameters, given, strict=True)
            )
        else:
            found = tuple(fits.parameters[..., k].copy()[()] for k in range(len(given)))
            loc = fixed[-2]
            if isinstance(loc, np.ndarray) and varies_within_sample(
                loc, fits.records.ndim + 1, axis
            ):
                found = (*found[:-2], loc, found[-1])
        return found if fits.covariance is None else (found, fits.covariance)

    @staticmethod
    def _run(request: FitRequest, data: Any, axis: int | None, weights: ArrayLike | None) -> Fits:
        if isinstance(data, stats.CensoredData):
            parts = data._uncensored, data._left, data._right, data._interval
            data, *censored = (real_array(part, "data") for part in parts)
            if any(part.size for part in censored):
                if axis is not None or weights is not None:
                    raise ValueError("axis and weights must be None when the data are censored")
                return fit_censored(request, data, *censored)
        data, weights = with_nan_for_missing(data), with_nan_for_missing(weights)
        frequencies = None if weights is None else real_array(weights, "weights")
        if np.ma.is_masked(data):
            raise ValueError(
                "data must not hold masked values; to leave them out, fit data.data with "
                "weights=~np.ma.getmaskarray(data)"
            )
        return fit_samples(request, real_array(data, "data"), axis, frequencies)

    def _fitstart(self, data: object, args: Numbers | None = None) -> Numbers:
        """The quick estimate, for the shapes `args` if they are given.

        Programs call SciPy's on any data, so constant or non-finite ones give NaN and no error.
        """
        fixed = self._checked([*(args or [None] * self.numargs), None, None])
        fits = self._run(FitRequest(self._model(), fixed, quick=True), data, None, None)
        return tuple(
            x if held is None else held for x, held in zip(fits.parameters, fixed, strict=True)
        )
