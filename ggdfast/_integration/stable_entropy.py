"""The differential entropy of the standard stable law."""

import math
from functools import partial
from typing import Any

import numpy as np
from scipy.special import entr, loggamma

from .._kernels.functions import STABLE
from .adaptive import Integral, integrate
from .stretches import LawFunctions, cut_range

TRANSFORM_BELOW = 0.25  # Both methods give twelve digits on either side of this alpha.


def stable_entropy(alpha: float, beta: float) -> Integral:
    """Return the entropy for valid shapes. It is the same in S0 and S1."""
    if alpha == 2:
        return Integral(math.log(4 * math.pi * math.e) / 2, True)
    with np.errstate(all="ignore"):
        if alpha < TRANSFORM_BELOW:
            return Integral(by_mellin_transform(alpha, beta), True)
        return by_quadrature(alpha, beta)


def by_quadrature(alpha: float, beta: float) -> Integral:
    """Integrate minus the log density over probability."""
    # S0 keeps the mass near x = 0 as alpha nears 1. At a small alpha, S1 puts the spike there.
    ufuncs = STABLE["S1" if alpha < 0.8 else "S0"]

    def standard(name: str, x: Any) -> Any:
        return ufuncs[name](alpha, beta, x, 0.0, 1.0)

    law = LawFunctions(*(partial(standard, name) for name in LawFunctions._fields))
    stretches, log_unit = cut_range(law, -math.inf, math.inf)
    value, converged = integrate(law.logpdf, stretches)
    return Integral(-value * math.exp(log_unit), converged)


def by_mellin_transform(alpha: float, beta: float) -> float:
    """Work with Y = alpha log(abs(X) / c), since at a small alpha X itself overflows.

    Here X is in S1, b = beta tan(pi alpha / 2) and c = (1 + b**2)**(1 / (2 alpha)). A side of zero
    has the probability rho = 1/2 +- atan(b) / (pi alpha). On that side, the Mellin transform of the
    density is known in closed form:

        E exp(u Y) = Gamma(1 - u) / Gamma(1 - alpha u) * sinc(rho alpha u) / sinc(alpha u).

    For imaginary u this is the characteristic function of Y, whose FFT is its density. The entropy
    of X is that of its sign, plus that of Y given the sign, plus E log(abs(dX / dY)).
    """
    index = max(alpha, 1e-100)  # Below this, Y has the Gumbel law to within rounding.
    b = beta * math.tan(math.pi * index / 2)
    positive = min(max(0.5 + math.atan(b) / (math.pi * index), 0.0), 1.0)
    # The density of Y falls like exp(-y), and its transform about like exp(-abs(u)).
    period, count = 64.0, 1024
    u = 2j * math.pi / period * np.arange(count // 2 + 1)
    shared = np.exp(loggamma(1 - u) - loggamma(1 - index * u)) / np.sinc(index * u)
    entropy = np.euler_gamma * (1 / alpha - 1) + math.log1p(b * b) / (2 * alpha) - math.log(alpha)
    for rho in (positive, 1 - positive):
        density = np.fft.irfft(shared * np.sinc(rho * index * u), count) * (count / period)
        entropy += entr(rho) + rho * entr(np.maximum(density, 0.0)).sum() * (period / count)
    return float(entropy)
