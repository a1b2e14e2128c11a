"""The ``fit`` method of the univariate laws, as classes to mix in."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from .._fitting.gennorm import fit_gennorm
from .._fitting.stable import first_estimate, fit_stable, standardise
from .._kernels.sampling.checks import Domain
from .._kernels.stable.distribution import offset
from .._plans.common import LOC
from .._plans.gennorm import POSITIVE_SCALE
from ._common import check_data


class Fit(stats.rv_continuous):  # type: ignore[misc]
    _domains: Mapping[str, Domain]

    def _maximise(self, data: NDArray[np.float64], fixed: list[float | None]) -> tuple[float, ...]:
        raise NotImplementedError

    def fit(self, data: Any, *args: Any, **kwds: Any) -> tuple[Any, ...]:
        """Estimate the shapes, `loc` and `scale` by maximum likelihood.

        Parameters
        ----------
        data : array_like
            Finite, and neither empty nor constant.
        *args, loc, scale : float, optional
            Starting values. The search needs none, and ignores them.
        f0, f1, floc, fscale : float, optional
            Parameters to hold fixed. Shapes also go by ``f<name>`` and ``fix_<name>``.
        method, optimizer
            As in SciPy, whose generic code serves these and censored data.

        Returns
        -------
        tuple of float

        Warns
        -----
        RuntimeWarning
            If the likelihood has no interior maximum, as with many tied values.

        Examples
        --------
        >>> from ggdfast.stats import gennorm
        >>> data = gennorm.rvs(0.7, scale=3, size=10**5, random_state=1)
        >>> print(f"{gennorm.fit(data, floc=0)[0]:.1f}")
        0.7
        """
        generic = "optimizer" in kwds or str(kwds.get("method", "mle")).lower() != "mle"
        if isinstance(data, stats.CensoredData):
            return tuple(super().fit(data, *args, **kwds))
        data = check_data(data, "data").ravel()
        if generic:
            return tuple(super().fit(data, *args, **kwds))
        if len(args) > self.numargs:
            raise TypeError("too many starting values: give loc and scale by keyword")
        given = self._fixed_parameters(kwds)
        domains = [*self._domains.values(), LOC, POSITIVE_SCALE]
        fixed = [
            None if value is None else float(domain.check(value))
            for value, domain in zip(given, domains, strict=True)
        ]
        found = self._maximise(data, fixed)
        return tuple(
            np.float64(x) if held is None else held for x, held in zip(found, given, strict=True)
        )

    def _fixed_parameters(self, kwds: dict[str, Any]) -> list[Any]:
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


class GennormFit(Fit):
    _half: bool

    def _maximise(self, data: NDArray[np.float64], fixed: list[float | None]) -> tuple[float, ...]:
        beta, loc, scale = fixed
        return fit_gennorm(data, beta, loc, scale, self._half)


class StableFit(Fit):
    _parameterization: str

    def _fitstart(self, data: Any, args: Any = None) -> tuple[float, ...]:
        data = data._uncensor() if hasattr(data, "_uncensor") else np.ravel(data)
        standard, centre, unit = standardise(data)
        alpha, beta, loc, log_scale = first_estimate(standard)
        scale = unit * math.exp(log_scale)
        shift = offset(alpha, beta, scale) if self._parameterization == "S1" else 0.0
        return alpha, beta, centre + unit * loc - shift, scale

    def _maximise(self, data: NDArray[np.float64], fixed: list[float | None]) -> tuple[float, ...]:
        return fit_stable(data, fixed, self._parameterization)
